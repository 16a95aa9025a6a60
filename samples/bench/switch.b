// Switches: a small stack machine, with its registers in globals, counts Collatz steps.

GET "libhdr"

MANIFEST
$( push = 0; load = 1; save = 2; add = 3; times = 4; halve = 5; odd = 6; same = 7
   jump = 8; jumpif = 9; halt = 10
$)

GLOBAL $( pc: 200; sp: 201; code: 202; stack: 203; store: 204 $)

LET run() BE
$( LET op = code!pc
   pc := pc + 1
   SWITCHON op INTO
   $( CASE push:   sp := sp + 1; stack!sp := code!pc; pc := pc + 1; ENDCASE
      CASE load:   sp := sp + 1; stack!sp := store!(code!pc); pc := pc + 1; ENDCASE
      CASE save:   store!(code!pc) := stack!sp; sp := sp - 1; pc := pc + 1; ENDCASE
      CASE add:    sp := sp - 1; stack!sp := stack!sp + stack!(sp + 1); ENDCASE
      CASE times:  sp := sp - 1; stack!sp := stack!sp * stack!(sp + 1); ENDCASE
      CASE halve:  stack!sp := stack!sp >> 1; ENDCASE
      CASE odd:    stack!sp := stack!sp & 1; ENDCASE
      CASE same:   sp := sp - 1; stack!sp := stack!sp = stack!(sp + 1); ENDCASE
      CASE jump:   pc := code!pc; ENDCASE
      CASE jumpif: TEST stack!sp = 0 THEN pc := pc + 1 ELSE pc := code!pc
                   sp := sp - 1; ENDCASE
      DEFAULT:     RETURN
   $)
$) REPEAT

LET start() = VALOF
$( code := TABLE load, 0, push, 1, same, jumpif, 38,
                 load, 1, push, 1, add, save, 1,
                 load, 0, odd, jumpif, 26,
                 load, 0, halve, save, 0, jump, 0,
                 load, 0, push, 3, times, push, 1, add, save, 0, jump, 0,
                 halt
   stack, store := getvec(10), getvec(1)
   store!1 := 0
   FOR n = 1 TO 30000 DO
   $( pc, sp, store!0 := 0, 0, n
      run()
   $)
   writef("%n*n", store!1)
   RESULTIS 0
$)
