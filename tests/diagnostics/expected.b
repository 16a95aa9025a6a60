GET "libhdr"

LET f(a b) = a
LET g(a) RESULTIS a
AND h() = { RESULTIS 1 }
LET start() BE
{ LET x := 0
  LET to, TO = 1, 2
  writef("%n %n" x, 2)
  x := x > 1 -> 2
  x := VEC 10
  TEST x DO x := 1
  SWITCHON x { CASE 1: x := 2 }
  SWITCHON x INTO { CASE 1 x := 2 }
  x := (1 + )
}
MANIFEST { A = 1, B = 2 }
