// Change anything, and the code follows.
// A band of colour is one line of source.

GET "libhdr"

// The steps from n to 1, in Collatz's game.
LET steps(n) = VALOF
{ LET count = 0
  UNTIL n = 1 DO
  { TEST n MOD 2 = 0
    THEN n := n / 2
    ELSE n := 3 * n + 1
    count := count + 1
  }
  RESULTIS count
}

LET bar(length) BE
  FOR i = 1 TO length DO wrch('#')

LET start() = VALOF
{ FOR n = 2 TO 12 DO
  { LET count = steps(n)
    writef("%i2 takes %i2 ", n, count)
    bar(count)
    newline()
  }
  RESULTIS 0
}
