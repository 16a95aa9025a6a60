// A routine gives the result of a callee that was chosen by a conditional, whichever arm that was.
GET "libhdr"

LET next(x) = x + 1
LET by_one(x) BE next(x)
LET by_ten(x) BE next(x + 9)
LET chooses(x) BE (x > 1 -> by_one, by_ten)(x)

LET start() = VALOF
{ LET total = 0
  FOR i = 1 TO 4000 DO total := total + chooses(i & 3)
  writef("%n*n", total)
  RESULTIS 0
}
