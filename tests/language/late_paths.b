// Each phase takes a path that had never run when the loop was compiled.
// words: 32 64
GET "libhdr"

GLOBAL { total: ug; frame; label }

LET add(x) BE total := (total * 3 + x) & #xFFFFF
LET escape(x) BE { add(x); longjump(frame, label) }
LET descend(depth, x) BE TEST depth = 0 THEN escape(x) ELSE { descend(depth - 1, x + 1); add(1) }

LET guarded(x) = VALOF
{ LET before = x + 7
  frame, label := level(), caught
  descend(x & 3, x)
  RESULTIS 0
caught:
  RESULTIS before
}

LET start() = VALOF
{ total := 0
  FOR phase = 0 TO 8 DO
  { FOR i = 1 TO 20000 DO SWITCHON phase INTO
    { CASE 0: add(i); ENDCASE
      CASE 1: add(muldiv(i, 100000, i & 7)); add(result2); ENDCASE
      CASE 2: add(guarded(i)); ENDCASE
      CASE 3: add(muldiv(-i, i, 7)); add(result2); ENDCASE
      CASE 4: IF i > 15000 DO { add(2); add(i / 7) }; ENDCASE
      CASE 5: add(stackfree() > 100); ENDCASE
      CASE 6: add(-i / 10); add(-i MOD 10); ENDCASE
      CASE 7: total := total NEQV i; ENDCASE
      DEFAULT: add(phase)
    }
    writef("%n*n", total)
  }
  RESULTIS 0
}
