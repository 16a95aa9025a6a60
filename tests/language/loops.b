// Every loop, and the ways out of one.
GET "libhdr"

LET start() = VALOF
{ LET n, k = 3, 0
  FOR i = 1 TO n DO { writef("%n ", i); n := 10 }
  FOR i = 1 TO 9 DO { writef("%n ", i); i := i + 3 }
  FOR i = 5 TO 1 BY -2 DO writef("%n ", i)
  FOR i = 2 TO 1 DO writes("never")
  FOR i = 7 DO { IF i = 9 BREAK; writef("%n ", i) }
  FOR i = 0 BY 5 DO { IF i = 5 LOOP; IF i > 10 BREAK; writef("%n ", i) }
  newline()
  WHILE k < 3 DO k := k + 1
  UNTIL k = 5 DO k := k + 1
  writef("%n ", k)
  k := k + 1 REPEATWHILE k < 8
  k := k + 1 REPEATUNTIL TRUE
  writef("%n ", k)
  { LET next = k + 1
    k := next
    IF k < 12 LOOP
    BREAK
  } REPEAT
  writef("%n*n", k)
  // The REPEATWHILE takes the assignment alone, so the condition of the IF is tested once.
  k := 0
  IF k = 0 DO k := k + 1 REPEATWHILE k < 4
  writef("%n*n", k)
  FOR i = 1 TO 2 FOR j = 1 TO 3 DO
  { LET sum = i + j
    IF j > i BREAK
    writef("%n ", sum)
  }
  newline()
  RESULTIS 0
}
