// BCPL checks no bounds, so this mistake would pass unseen.
// Sanitise is ticked above: run the program to have it named.

GET "libhdr"

LET sum(v, upb) = VALOF
{ LET total = 0
  FOR i = 0 TO upb + 1 DO total := total + v!i
  RESULTIS total
}

LET start() = VALOF
{ LET squares = VEC 9
  FOR i = 0 TO 9 DO squares!i := i * i
  writef("The sum is %n*n", sum(squares, 9))
  RESULTIS 0
}
