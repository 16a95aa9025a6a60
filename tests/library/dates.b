// words: 32 36 64
// Time stamps as text, and in order.
GET "libhdr"

LET show(days, milliseconds) BE
{ LET v = VEC 14
  dat_to_strings(@days, v)
  writef("%s %s %s*n", v, v + 5, v + 10)
}

LET start() = VALOF
{ show(0, 0); show(1, 0); show(364, 86_399_999); show(365, 1000); show(11016, 45_296_000)
  show(11017, 0); show(19782, 0); show(20088, 0); show(47541, 0)
  writef("%n %n %n*n", cmpdats((TABLE 5, 9), (TABLE 6, 1)), cmpdats((TABLE 5, 9), (TABLE 5, 9)),
         cmpdats((TABLE 5, 9), (TABLE 5, 1)))
  RESULTIS 0
}
