// words: 32 64
// The floating operators, and the FLT tag that implies them.
GET "libhdr"

MANIFEST { Half = 0.5; FLT Two = 2; FLT Three }
STATIC { FLT scale = 10 }

LET FLT mean(FLT a, FLT b) = (a + b) / 2
LET show(x) BE writef("%n ", FIX (x #* 100.0))

LET start() = VALOF
{ LET FLT x, n = 3, 7
  LET plain = 1.25
  writef("%n %n %n*n", FIX 2.5, FIX -2.5, FIX 2.4)
  show(plain #+ 1.0); show(plain #- 2); show(plain #* plain); show(1 #/ 4); show(7.5 #MOD 2)
  show(#-plain); show(#ABS -2.5); show(FLOAT n); show(1.5e2); show(25E-2); show(1.)
  newline()
  show(x * 2 + 1); show(-x); show(Half + 1); show(Two * Three); show(scale / 4); show(mean(1.0, 2.0))
  show(n > 5 -> x, 1); show(n < 5 #-> 1, 2)
  newline()
  x := 1; x +:= 2; x *:= Half; plain #-:= 1
  show(x); show(plain)
  plain #:= 4
  show(plain)
  writef("%n %n %n %n*n", x < 2, x = 1.5, -1.0 #< -2.0, 1 < x < 2)
  RESULTIS 0
}
