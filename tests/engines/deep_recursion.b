// words: 24 32 64
// Deeper than either fast engine goes on its native stack.

GET "libhdr"

LET depth(n) = n = 0 -> 0, 1 + depth(n - 1)

LET start() = VALOF
{ FOR round = 1 TO 2 DO writef("%n*n", depth(600000 + round))
  RESULTIS 0
}
