// MANIFEST, STATIC, GLOBAL, LET and their scopes.
GET "libhdr"

MANIFEST { A; B; C = 10; D; E = C * D + B }
STATIC { total = 5; zero }
GLOBAL { first: ug; second; alias: ug + 1 }

LET even(n) = n = 0 -> TRUE, odd(n - 1)
AND odd(n) = n = 0 -> FALSE, even(n - 1)

LET counter() = VALOF
{ STATIC { calls = 0 }
  calls := calls + 1
  RESULTIS calls
}

LET start() = VALOF
{ LET x, y = 1, 2
  AND v = VEC 3
  AND double(n) = 2 * n
  writef("%n %n %n %n %n*n", A, B, C, D, E)
  second := 7
  writef("%n %n %n %n*n", total, zero, alias, @second - @first)
  writef("%n %n*n", even(10), odd(10))
  counter(); counter()
  writef("%n*n", counter())
  { LET x = 10
    MANIFEST { y = 20 }
    LET triple(n) = 3 * n + y
    writef("%n %n*n", x, triple(double(x)))
  }
  writef("%n %n*n", x, y)
  RESULTIS 0
}
