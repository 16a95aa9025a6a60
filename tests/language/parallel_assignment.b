// flags: --parallel-assign
// Every value and every place is evaluated before anything is stored.
GET "libhdr"

LET start() = VALOF
{ LET p, q, i = 1, 2, 0
  LET v = VEC 1
  p, q := q, p
  writef("%n %n*n", p, q)
  v!0, v!1 := 5, 6
  v!0, v!1 := v!1, v!0
  writef("%n %n*n", v!0, v!1)
  i, v!i := 1, 9
  writef("%n %n %n*n", i, v!0, v!1)
  p, q +:= q, p
  writef("%n %n*n", p, q)
  RESULTIS 0
}
