// How operators group in modern BCPL.
GET "libhdr"

LET start() = VALOF
{ LET p, a, b = 4, -2, -3
  LET s = "abc"
  LET v = VEC 1
  LET bytes = VEC 1
  writef("%n %n*n", 1<<2=4, p=1<<2)
  writef("%n %n*n", 24 / -2 * 3, 24 / a * 3)
  writef("%n %n*n", 2+3*4, 10-3-2)
  writef("%n %n*n", ABS a*b, ABS a*3)
  writef("%n %n*n", ~p=4, ~1&3)
  writef("%n %n*n", 1|2&4, 1 XOR 3|4)
  writef("%n*n", p<0 -> 1, p=0 -> 2, 3)
  // `%` and `!` bind equally, and more tightly than a monadic `!`.
  bytes%0, bytes%1 := 0, 0
  v!0, v!1 := 7, 8
  writef("%n*n", bytes%0!v)
  writef("%n*n", @!s%1)
  writef("%n %n*n", v[1], s%1)
  writef("%n %n*n", 1 < 2 < 3 < 4, 3 > 2 > 2)
  writef("%n*n", 1 + VALOF { RESULTIS 2 } * 3)
  RESULTIS 0
}
