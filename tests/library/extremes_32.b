// words: 32
// The ends of the range, and the routines whose results depend on the word size.
GET "libhdr"

LET start() = VALOF
{ writef("%n %n %u0 %uC %x8 %oB*n", minint, maxint, -1, minint, minint, -1)
  writef("%x8 %x8 %x8 %n %n*n", globword, stackword, deadcode, B2Wsh, scb_upb)
  writef("%n ", muldiv(maxint, maxint, maxint - 1)); writef("%n*n", result2)
  FOR i = 1 TO 4 DO writef("%n ", randno(1000))
  writef("%n ", setseed(7)); writef("%n ", randno(6)); writef("%n*n", randseed)
  writef("%#%#*n", #x1F600, #x10FFFF)
  RESULTIS 0
}
