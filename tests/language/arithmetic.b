// The integer operators give the same results folded and at run time.
GET "libhdr"

LET show(a, b) BE
{ writef("%n %n: ", a, b)
  writef("%n %n %n %n %n ", a+b, a-b, a*b, a/b, a MOD b)
  writef("%n %n %n %n ", a&b, a|b, a XOR b, a EQV b)
  writef("%n %n %n ", -a, ~a, ABS a)
  writef("%n %n %n %n %n %n*n", a=b, a~=b, a<b, a>b, a<=b, a>=b)
}

LET start() = VALOF
{ LET one, three, width = 1, 3, BITSPERBCPLWORD
  show(17, 5); show(-17, 5); show(17, -5); show(-17, -5); show(5, 5)
  writef("%n %n %n %n*n", 17/5, -17/5, (-17) MOD 5, 17 REM (-5))
  writef("%n %n %n %n*n", 12&10, 12|10, 12 NEQV 10, 12 EQV 10)
  writef("%n %n*n", one<<three, 40>>three)
  writef("%n %n*n", (-one)>>(width-three), (-1)>>(BITSPERBCPLWORD-3))
  writef("%n %n*n", maxint+one=minint, maxint+1=minint)
  writef("%n %n*n", TRUE, FALSE)
  RESULTIS 0
}
