// A state machine made of computed GOTOs, in a procedure that is entered once.

GET "libhdr"

LET start() = VALOF
{ LET n, steps, rounds = 0, 0, 0
  LET ways = VEC 2
  ways!0, ways!1, ways!2 := halve, triple, again
again:
  rounds +:= 1
  IF rounds > 26 * 100 GOTO done
  n := rounds MOD 26 + 1
  GOTO ways!(n = 1 -> 2, n & 1)
halve:
  n, steps := n / 2, (steps + 1) & 4095
  GOTO ways!(n = 1 -> 2, n & 1)
triple:
  n, steps := 3 * n + 1, (steps + 3) & 4095
  GOTO ways!0
done:
  writef("%n*n", steps)
  RESULTIS 0
}
