// Filling, copying and growing vectors, and treating them as bits or 16-bit numbers.
GET "libhdr"

LET show(v, count) BE
{ FOR i = 0 TO count - 1 DO writef("%n ", v!i)
  newline()
}

LET start() = VALOF
{ LET a, b = getvec(9), getvec(9)
  LET holder = VEC 1
  clear_words(a, 10); setvec(a + 1, 4, 5, 6, 7, 8); copy_words(a, b, 6); show(b, 6)
  sys(Sys_memmovewords, b + 1, b, 4); show(b, 6)
  sys(Sys_memmovewords, b, b + 2, 4); sys(Sys_inc, b, 10); show(b, 6)

  clear_words(a, 10)
  writef("%n ", setbit(70, a, TRUE)); writef("%n ", testbit(70, a) ~= 0)
  writef("%n ", testbit(69, a)); writef("%n ", setbit(70, a, FALSE) ~= 0)
  writef("%n*n", testbit(70, a))
  putword(a, 3, #x1234); writef("%x4 %x2 %n*n", getword(a, 3), a%6, getword(a, 2))

  holder!0, holder!1 := 0, 0
  FOR i = 1 TO 29 DO sxpushval(holder, i * i)
  writef("%n ", sxpushval(holder, 0)); writef("%n ", holder!0); show(holder!1, 13)
  freevec(a); freevec(0); sys(Sys_freevec, b); freeobj(sys(Sys_getvec, 0))
  RESULTIS 0
}
