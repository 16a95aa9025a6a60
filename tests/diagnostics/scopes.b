GET "libhdr"

MANIFEST { Size = 10 }
LET total = 0

LET outer(n, n) BE
{ LET inner() = n + 1
  LET v = VEC n
  LET w = VEC -5
  LET a, b = 1
  LET Size2 = Size2 + 1
  Size := 11
  outer := inner
  a, b := 1, 2, 3
  a + 1 := @(b * 2)
again: again: a := @Size
  LET late = 1
}
newline()
