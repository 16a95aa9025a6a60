// Integers of 64 bits, each in the two words of a cell. They wrap, as the original's do.

SECTION "integer"

GET "p4.h"

LET setinteger(x, n) BE x!Low, x!High := n, n < 0

// Whether the low word holds it all.
LET issmall(x) = x!High = (x!Low < 0)

LET negate(x) BE
{ x!High := x!Low = 0 -> -x!High, ~x!High
  x!Low := -x!Low
}

LET compareintegers(x, y) = VALOF
{ LET a, b = x!High, y!High
  IF a = b DO a, b := x!Low + minint, y!Low + minint  // which orders them as unsigned
  RESULTIS a < b & Less | a = b & Equal | a > b & Greater
}

// The high word of the product of two unsigned words.
LET highproduct(a, b) = VALOF
{ LET a0, a1, b0, b1 = a & #xFFFF, a >> 16, b & #xFFFF, b >> 16
  LET first = a1 * b0 + (a0 * b0 >> 16)
  LET second = a0 * b1 + (first & #xFFFF)
  RESULTIS a1 * b1 + (first >> 16) + (second >> 16)
}

LET multiply(x, y) BE
{ LET a, b = x!Low, y!Low
  x!High := highproduct(a, b) + a * y!High + b * x!High
  x!Low := a * b
}

LET setmagnitude(n, x) BE
{ LET copy = VEC Cell - 1
  copy!Low, copy!High := x!Low, x!High
  IF x!High < 0 DO negate(copy)
  setnatural(n, copy!Low, copy!High)
}

LET dividelong(x, y, wantsremainder) BE
{ LET dividend = VEC Natural_upb
  LET divisor = VEC Natural_upb
  LET whole = VEC Natural_upb
  LET isnegative = (wantsremainder -> x!High, x!High XOR y!High) < 0
  LET result = wantsremainder -> dividend, whole
  setmagnitude(dividend, x)
  setmagnitude(divisor, y)
  dividenaturals(whole, dividend, divisor)
  x!Low, x!High := bitsfrom(result, 0), bitsfrom(result, 32)
  IF isnegative DO negate(x)
}

// The quotient is rounded toward zero, so the remainder has the sign of `x`.
LET divide(x, y, wantsremainder) BE
{ IF (y!Low | y!High) = 0 DO trap("division by zero")
  TEST issmall(x) & issmall(y) & x!Low ~= minint
  THEN setinteger(x, wantsremainder -> x!Low MOD y!Low, x!Low / y!Low)
  ELSE dividelong(x, y, wantsremainder)
}

LET quotient(x, y) BE divide(x, y, FALSE)

LET remainder(x, y) BE divide(x, y, TRUE)
