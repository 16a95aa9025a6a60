// words: 16
// The ends of the range in the smallest word, where a time stamp holds minutes and seconds.
GET "libhdr"

LET start() = VALOF
{ LET v = VEC 14
  writef("%n %n %u0 %u6 %x4*n", minint, maxint, -1, minint, minint)
  writef("%n ", muldiv(maxint, maxint, maxint - 1)); writef("%n*n", result2)
  dat_to_strings((TABLE 11016, 1439, 59), v)
  writef("%s %s %s*n", v, v + 5, v + 10)
  writef("%# %n*n", #xFFFD, sys(Sys_flt, fl_avail))
  RESULTIS 0
}
