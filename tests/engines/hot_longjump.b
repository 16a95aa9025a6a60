// A longjump finds the locals as they were at the call, though compiled code has them in registers.

GET "libhdr"

GLOBAL { frame: ug; label }

LET descend(depth, n) = VALOF
{ IF depth > 0 RESULTIS descend(depth - 1, n) + 1
  IF n MOD 3 = 0 DO longjump(frame, label)
  RESULTIS 0
}

LET attempt(n) = VALOF
{ LET stage = 1
  frame, label := level(), caught
  stage := 2 + descend(n & 3, n + 1)
  stage := stage * 7 + descend(2, n)
  RESULTIS stage
caught:
  RESULTIS -stage
}

LET start() = VALOF
{ LET sum = 0
  FOR n = 1 TO 9000 DO sum := (sum * 3 + attempt(n)) & 4095
  writef("%n*n", sum)
  RESULTIS 0
}
