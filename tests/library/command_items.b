// args: a b=c
// rditem reads the command line first, if there is one.
GET "libhdr"

LET start() = VALOF
{ LET v = VEC 10
  FOR i = 1 TO 7 DO { LET kind = rditem(v, 10); writef("%n[%s] ", kind, v) }
  newline()
  RESULTIS 0
}
