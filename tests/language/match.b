// MATCH and EVERY, as commands and as expressions.
GET "libhdr"

LET start() = VALOF
{ FOR i = 1 TO 5 DO
  { MATCH (i, i MOD 2)
    : 1, ?  BE writes("first ")
    : n, 0  BE { IF n = 4 NEXT; writes("even ") }
    : 4, ?  BE writes("four ")
    : 5, ?  BE { writes("last "); EXIT; writes("never") }
    .
    writes("| ")
  }
  newline()
  FOR i = 1 TO 3 DO
    writef("%n ", 100 + MATCH (i) : 1 => 10 : 2 => MATCH (i * 2) : 4 => 40 . + 1 .)
  newline()
  EVERY (6)
  : >5 BE writes("big ")
  : <5 BE writes("little ")
  : 6  BE writes("six ")
  newline()
  writef("%n*n", EVERY (6) : >5 => 1 : <5 => 10 : 6 => 100)
  RESULTIS 0
}
