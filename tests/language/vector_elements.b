// An element of a VEC is one word, whether it is reached by a constant subscript, by a computed
// one or from another procedure.
GET "libhdr"

GLOBAL { zero: ug }

LET first(v) = v!0

LET start() BE
{ LET v = VEC 3
  zero := 0
  v!0 := 42
  writef("%n*n", first(v))
  v!1 := 5
  v!(zero + 1) := 6
  writef("%n*n", v!1)
}
