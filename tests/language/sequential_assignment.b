// stderr: does not swap
// A list of assignments is made one at a time, from the left.
GET "libhdr"

LET start() = VALOF
{ LET p, q = ?, ?
  p, q := 1, 2; p, q := q, p
  writef("%n %n*n", p, q)
  RESULTIS 0
}
