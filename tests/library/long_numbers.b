// words: 32 64
// arith.h, which keeps its own inprod beside sdl.h. The digits are those of Python's `decimal`.

GET "libhdr"
MANIFEST { ArithGlobs = 350; numupb = 7; u = numupb }
GET "arith.h"
GET "arith.b"
GET "sdl.h"
GET "sdl.b"

LET number(text) = VALOF
{ LET n = getvec(u)
  UNLESS str2num(text, n, u) DO writef("not a number: %s*n", text)
  RESULTIS n
}

LET triple(x, y, z) = VALOF
{ LET v = getvec(2)
  v!0, v!1, v!2 := number(x), number(y), number(z)
  RESULTIS v
}

LET start() = VALOF
{ LET n, v, w = number("1.2.3"), triple("1", "2", "3"), triple("4", "5", "6")
  LET product, ones = triple("0", "0", "0"), triple("1", "1", "1")
  sqrt(number("2"), u, n, u); prnum(n, u)
  div(number("-22"), u, number("7"), u, n, u); prnum(n, u)
  exptok(100, number("2"), u, n, u); prnum(n, u)
  sub(number("1"), u, number("1E-3"), u, n, u); prnum(n, u)
  mulbyk(-2_000_000_000, n, u); divbyk(8, n, u); prnum(n, u)
  normalize(ones, u); prnum(ones!2, u)
  n := number("9999.5"); writef("%n ", roundtoint(n, u)); prnum(n, u)
  crossprod(v, u, w, u, product, u)
  FOR i = 0 TO 2 DO writef("%n ", integerpart(product!i, u))
  inprod(v, u, w, u, n, u)
  writef("%n %n ", integerpart(n, u), numcmp(number("-2"), u, number("-10"), u))
  writef("%n %n*n", div(n, u, number("0"), u, n, u), sqrt(number("-1"), u, n, u))
  RESULTIS 0
}
