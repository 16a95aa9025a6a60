// Natural numbers of up to some 4,700 bits, for the work that must be exact.
//
// Cell 0 of the vector counts the digits, which follow, least significant first and
// with no zero on top. A digit has 15 bits, so that a product of two fits a word.

SECTION "natural"

GET "p4.h"

MANIFEST { Bits = 15; Radix = 1 << Bits; Mask = Radix - 1 }

LET trim(n) BE WHILE n!0 > 0 & n!(n!0) = 0 DO n!0 -:= 1

LET digit(n, i) = 1 <= i <= n!0 -> n!i, 0

// From 64 bits with no sign.
LET setnatural(n, low, high) BE
{ n!0, n!1, n!2 := 5, low & Mask, low >> 15 & Mask
  n!3, n!4, n!5 := (low >> 30 | high << 2) & Mask, high >> 13 & Mask, high >> 28
  trim(n)
}

LET copynatural(to, from) BE FOR i = 0 TO from!0 DO to!i := from!i

LET bitlength(n) = VALOF
{ LET top, length = digit(n, n!0), Bits * (n!0 - 1)
  IF n!0 = 0 RESULTIS 0
  UNTIL top = 0 DO top, length := top >> 1, length + 1
  RESULTIS length
}

// The 32 bits from bit `first` up.
LET bitsfrom(n, first) = VALOF
{ LET i, offset = first / Bits + 1, first MOD Bits
  LET bits = digit(n, i) >> offset
  FOR j = 1 TO 3 DO bits |:= digit(n, i + j) << Bits * j - offset
  RESULTIS bits
}

LET anybitbelow(n, limit) = VALOF
{ FOR i = 1 TO limit / Bits IF digit(n, i) RESULTIS TRUE
  RESULTIS (digit(n, limit / Bits + 1) & (1 << limit MOD Bits) - 1) ~= 0
}

// A number with the sign of a - b.
LET comparenaturals(a, b) = VALOF
{ UNLESS a!0 = b!0 RESULTIS a!0 - b!0
  FOR i = a!0 TO 1 BY -1 UNLESS a!i = b!i RESULTIS a!i - b!i
  RESULTIS 0
}

// n := n * factor + carry. Neither may exceed Radix.
LET scaleup(n, factor, carry) BE
{ FOR i = 1 TO n!0 DO
  { carry +:= n!i * factor
    n!i, carry := carry & Mask, carry >> Bits
  }
  IF carry DO n!0 +:= 1 <> n!(n!0) := carry
}

// Divides by a number up to Radix, and gives the remainder.
LET scaledown(n, divisor) = VALOF
{ LET rest = 0
  FOR i = n!0 TO 1 BY -1 DO
  { LET part = rest << Bits | n!i
    n!i := part / divisor
    rest := part - n!i * divisor
  }
  trim(n)
  RESULTIS rest
}

// Multiplies by 2 to the power `places`, which may be negative. A fraction is dropped.
LET shiftnatural(n, places) BE UNLESS n!0 = 0 DO
{ LET whole = places >= 0 -> places / Bits, -((Bits - 1 - places) / Bits)
  UNLESS places = Bits * whole DO scaleup(n, 1 << places - Bits * whole, 0)
  IF whole > 0 FOR i = n!0 + whole TO 1 BY -1 DO n!i := i > whole -> n!(i - whole), 0
  IF whole < 0 FOR i = 1 TO n!0 + whole DO n!i := n!(i - whole)
  n!0 := n!0 + whole < 0 -> 0, n!0 + whole
}

// Adds factor * b to as many digits of `row` as b has. The result is the carry, which
// is negative for a borrow.
LET addmultiple(row, b, factor) = VALOF
{ LET carry = 0
  FOR i = 1 TO b!0 DO
  { LET sum = row!i + factor * b!i + carry
    row!i := sum & Mask
    carry := (sum + minint >> Bits) - (minint >> Bits)
  }
  RESULTIS carry
}

LET combine(a, b, sign) BE
{ LET size = (a!0 > b!0 -> a!0, b!0) + 1
  LET carry = 0
  FOR i = a!0 + 1 TO size DO a!i := 0
  carry := addmultiple(a, b, sign)
  FOR i = b!0 + 1 TO size DO
  { LET sum = a!i + carry
    a!i, carry := sum & Mask, sum < 0 -> -1, sum >> Bits
  }
  a!0 := size
  trim(a)
}

LET addnatural(a, b) BE combine(a, b, 1)

// `b` must not exceed `a`.
LET subtractnatural(a, b) BE combine(a, b, -1)

LET multiplynaturals(product, a, b) BE
{ FOR i = 1 TO b!0 DO product!i := 0
  FOR i = 0 TO a!0 - 1 DO product!(i + b!0 + 1) := addmultiple(product + i, b, a!(i + 1))
  product!0 := a!0 + b!0
  trim(product)
}

// Long division, which leaves the remainder in `a`. With the divisor shifted to fill
// its top digit, a guess at a digit of the quotient is at most 2 too high.
LET dividenaturals(whole, a, divisor) BE
{ LET b = VEC Natural_upb
  LET size = divisor!0
  LET places = Bits * size - bitlength(divisor)
  copynatural(b, divisor)
  shiftnatural(b, places)
  shiftnatural(a, places)
  a!(a!0 + 1) := 0
  FOR i = a!0 - size TO 0 BY -1 DO
  { LET row, top = a + i, a + i + size + 1
    LET guess = (!top << Bits | row!size) / b!size
    IF guess > Mask DO guess := Mask
    !top +:= addmultiple(row, b, -guess)
    WHILE !top < 0 DO guess -:= 1 <> !top +:= addmultiple(row, b, 1)
    whole!(i + 1) := guess
  }
  whole!0 := a!0 < size -> 0, a!0 - size + 1
  trim(whole)
  trim(a)
  shiftnatural(a, -places)
}
