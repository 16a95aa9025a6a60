// Addresses, vectors, tables and arguments in consecutive cells.
GET "libhdr"

STATIC { kept = 1 }
GLOBAL { shared: ug }

LET sum(count, a, b, c, d) = VALOF
{ LET total = 0
  FOR i = 0 TO count - 1 DO total := total + (@a)!i
  RESULTIS total
}

LET increment(p) BE !p := !p + 1

LET start() = VALOF
{ LET x, y, z = 1, 2, 3
  LET v = VEC 3
  AND w = VEC 0
  LET primes = TABLE 2, 3, 5, 3 + 4
  shared := 1
  increment(@x); increment(@kept); increment(@shared)
  writef("%n %n %n %n*n", x, kept, shared, (@x)!2)
  FOR i = 0 TO 3 DO v!i := primes!i * 10
  !w := 99
  increment(@v!1); increment(v + 2); increment(@!v)
  writef("%n %n %n %n %n*n", !v, 1!v, v[2], RV (v+3), w!0)
  writef("%n %n*n", sum(2, 10, 20), sum(4, 1, 2, 3, 4))
  writef("%n*n", (TABLE 7, 8, 9)!1)
  RESULTIS 0
}
