// words: 64
// The ends of the range in the largest word.
GET "libhdr"

LET start() = VALOF
{ writef("%n %n %u0 %uC %16x %oB*n", minint, maxint, -1, minint, minint, -1)
  writef("%16x %16x %16x %n %n*n", globword, stackword, deadcode, B2Wsh, scb_upb)
  writef("%n ", muldiv(maxint, maxint, maxint - 1)); writef("%n*n", result2)
  writef("%n ", setseed(7)); writef("%n ", randno(6)); writef("%n*n", randseed)
  RESULTIS 0
}
