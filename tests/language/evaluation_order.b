// What is evaluated when, and how often.
GET "libhdr"

GLOBAL { chosen: ug; count }

LET f() = VALOF { writes("f "); RESULTIS 1 }
LET g() = VALOF { writes("g "); RESULTIS 2 }
LET h(a, b) BE writes("h")
LET first(x) BE writes("first")
LET second(x) BE writes("second")
LET switch() = VALOF { chosen := second; RESULTIS 0 }
LET bump() = VALOF { count := count + 10; RESULTIS 1 }

LET start() = VALOF
{ LET v = VEC 2
  LET p, q = ?, ?
  p, q := 1, 2
  p, q := p+q, p
  writef("%n %n*n", p, q)
  v!f() := g(); newline()
  h(f(), g()); newline()
  v!f() +:= 1; writef("%n*n", v!1)
  v!f() *:= g(); writef("%n*n", v!1)
  IF 0 < f() < 5 DO writes("between*n")
  chosen := first
  chosen(switch()); newline()
  count := 0
  writef("%n*n", count + bump())
  RESULTIS 0
}
