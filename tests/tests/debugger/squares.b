GET "libhdr"
GLOBAL { total: ug }
STATIC { calls = 0 }
LET fact(n) = VALOF
{ calls := calls + 1
  IF n = 0 RESULTIS 1
  RESULTIS n * fact(n - 1)
}
LET square(x) = VALOF
{ LET y = x * x
  RESULTIS y
}
LET start() = VALOF
{ LET a, b = 3, 4
  LET v = VEC 5
  LET s = "hi*n"
  total := 0
  FOR i = 0 TO 5 DO
  { LET a = square(i)
    v!i := a
    total := total + a
  }
  b := fact(b)
  writef("%n %n*n", total, b)
  RESULTIS a
}
