GET "libhdr"

LET start() BE
{ LET v = VEC 3
  writef("%n*n", (1 + 2) * 3
  v[1 := 2
  newline())
}
