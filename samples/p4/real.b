// Reals are IEEE doubles, as the original's are. A word of 32 bits has no such floats,
// so the arithmetic is done here with integers, and rounds exactly as hardware does.
//
// A mantissa is worked on as two halves of 28 bits: the 53 that are kept, and three
// below them for rounding. The lowest is sticky: it says whether anything was lost.

SECTION "real"

GET "p4.h"

MANIFEST
{ // A real taken apart: its mantissa, and the power of two that it is multiplied by.
  Part_low = 0; Part_high; Part_power; Part_upb = Part_power

  Half_bits = 28
  Half_mask = (1 << Half_bits) - 1
  Top_bit = 1 << Half_bits - 1
  Hidden_bit = 1 << 20
  Least_power = -1077  // of the last bit of the smallest mantissa
  Quiet_nan = Sign | Infinity | Hidden_bit >> 1  // what an x86 makes of 0/0
}

LET isfinite(x) = (x!High & Infinity) ~= Infinity

LET iszero(x) = (x!High & ~Sign | x!Low) = 0

LET isnan(x) = ~isfinite(x) & (x!High & Hidden_bit - 1 | x!Low) ~= 0

LET setreal(x, high) BE x!Low, x!High := 0, high

LET setnan(x) BE setreal(x, Quiet_nan)

// If either operand is not a number, makes that the result and says so.
LET passesnan(x, y) = VALOF
{ IF isnan(x) RESULTIS TRUE
  UNLESS isnan(y) RESULTIS FALSE
  x!Low, x!High := y!Low, y!High
  RESULTIS TRUE
}

// `x` is finite and not zero. Its mantissa gets its top bit set.
LET unpack(x, part) BE
{ LET biased = (x!High & Infinity) >> 20
  LET high = (x!High & Hidden_bit - 1) << 7 | x!Low >> 25
  LET low = x!Low << 3 & Half_mask
  LET power = Least_power
  IF biased DO high, power := high | Top_bit, power + biased - 1
  WHILE high < Top_bit DO
    high, low, power := high << 1 | low >> Half_bits - 1, low << 1 & Half_mask, power - 1
  part!Part_high, part!Part_low, part!Part_power := high, low, power
}

LET shiftdown(part, places) BE WHILE places > 0 DO
{ LET step = places > Half_bits -> Half_bits, places
  LET high, low = part!Part_high, part!Part_low
  LET sticky = (low & (1 << step) - 1) ~= 0 & 1
  part!Part_high := high >> step
  part!Part_low := (high << Half_bits - step | low >> step) & Half_mask | sticky
  part!Part_power +:= high = 0 & low <= 1 -> places, step
  places := high = 0 & low <= 1 -> 0, places - step
}

// Rounds to the nearest real, and a tie to the even one. The high half may have 29 bits.
LET pack(x, sign, high, low, power) BE
{ IF (high | low) = 0 DO setreal(x, sign) <> RETURN
  WHILE high < Top_bit & power > Least_power DO
  { LET step = high < (Top_bit >> 8) & power > Least_power + 8 -> 8, 1
    high, low := high << step | low >> Half_bits - step, low << step & Half_mask
    power -:= step
  }
  IF high > Half_mask | power < Least_power DO
  { LET part = VEC Part_upb
    part!Part_high, part!Part_low, part!Part_power := high, low, power
    shiftdown(part, power < Least_power -> Least_power - power, 1)
    high, low, power := part!Part_high, part!Part_low, part!Part_power
  }
  IF power - Least_power >= (Infinity >> 20) - 1 DO setreal(x, sign | Infinity) <> RETURN
  low +:= 3 + (low >> 3 & 1)
  high +:= low >> Half_bits
  // The hidden bit, or a carry out of the mantissa, adds itself to the exponent.
  x!High := sign | (power - Least_power << 20) + (high >> 7)
  x!Low := high << 25 | (low & Half_mask) >> 3
}

LET comparemagnitudes(x, y) = VALOF
{ LET a, b = x!High & ~Sign, y!High & ~Sign
  IF a = b DO a, b := x!Low + minint, y!Low + minint
  RESULTIS a < b -> Less, a = b -> Equal, Greater
}

LET comparereals(x, y) = isnan(x) | isnan(y) -> Unordered,
                         iszero(x) & iszero(y) -> Equal,
                         (x!High XOR y!High) < 0 -> (x!High < 0 -> Less, Greater),
                         x!High < 0 -> comparemagnitudes(y, x), comparemagnitudes(x, y)

LET addreals(x, y) BE
{ LET a = VEC Part_upb
  LET b = VEC Part_upb
  LET differ = (x!High XOR y!High) < 0
  LET order = comparemagnitudes(x, y)
  LET large, small = order = Less -> y, x, order = Less -> x, y
  LET high, low = 0, 0
  IF passesnan(x, y) RETURN
  IF differ & order = Equal TEST isfinite(x) THEN setreal(x, 0) <> RETURN ELSE setnan(x) <> RETURN
  IF iszero(small) | ~isfinite(large) DO x!Low, x!High := large!Low, large!High <> RETURN

  unpack(large, a)
  unpack(small, b)
  shiftdown(b, a!Part_power - b!Part_power)
  TEST differ
  THEN { low := a!Part_low - b!Part_low
         high := a!Part_high - b!Part_high - (low >> 31)
       }
  ELSE { low := a!Part_low + b!Part_low
         high := a!Part_high + b!Part_high + (low >> Half_bits)
       }
  pack(x, large!High & Sign, high, low & Half_mask, a!Part_power)
}

// The high half of the product of two halves.
LET halfproduct(a, b) = VALOF
{ LET a0, a1, b0, b1 = a & #x3FFF, a >> 14, b & #x3FFF, b >> 14
  LET middle = a0 * b1 + a1 * b0 + (a0 * b0 >> 14)
  RESULTIS a1 * b1 + (middle >> 14)
}

LET multiplyreals(x, y) BE
{ LET a = VEC Part_upb
  LET b = VEC Part_upb
  LET sign = (x!High XOR y!High) & Sign
  IF passesnan(x, y) RETURN
  UNLESS isfinite(x) & isfinite(y) DO
    setreal(x, iszero(x) | iszero(y) -> Quiet_nan, sign | Infinity) <> RETURN
  IF iszero(x) | iszero(y) DO setreal(x, sign) <> RETURN

  unpack(x, a)
  unpack(y, b)
  { LET a0, a1, b0, b1 = a!Part_low, a!Part_high, b!Part_low, b!Part_high
    LET lost = halfproduct(a0, b0) + (a0 * b1 & Half_mask) + (a1 * b0 & Half_mask)
    LET low = halfproduct(a0, b1) + halfproduct(a1, b0) + (a1 * b1 & Half_mask) +
              (lost >> Half_bits)
    LET sticky = ((lost | a0 * b0) & Half_mask) ~= 0 & 1
    pack(x, sign, halfproduct(a1, b1) + (low >> Half_bits), low & Half_mask | sticky,
         a!Part_power + b!Part_power + 2 * Half_bits)
  }
}

LET dividereals(x, y) BE
{ LET a = VEC Part_upb
  LET b = VEC Part_upb
  LET sign = (x!High XOR y!High) & Sign
  IF passesnan(x, y) RETURN
  IF iszero(x) & iszero(y) | ~isfinite(x) & ~isfinite(y) DO setnan(x) <> RETURN
  IF iszero(y) | ~isfinite(x) DO setreal(x, sign | Infinity) <> RETURN
  IF iszero(x) | ~isfinite(y) DO setreal(x, sign) <> RETURN

  unpack(x, a)
  unpack(y, b)
  { LET resthigh, restlow = a!Part_high, a!Part_low
    LET high, low = 0, 0
    FOR bit = 1 TO 2 * Half_bits DO
    { LET triedlow = restlow - b!Part_low
      LET triedhigh = resthigh - b!Part_high - (triedlow >> 31)
      LET fits = triedhigh >= 0
      resthigh +:= triedhigh - resthigh & fits
      restlow +:= (triedlow & Half_mask) - restlow & fits
      resthigh, restlow := resthigh << 1 | restlow >> Half_bits - 1, restlow << 1 & Half_mask
      high, low := high << 1 | low >> Half_bits - 1, low << 1 & Half_mask | fits & 1
    }
    pack(x, sign, high, low | (resthigh | restlow) ~= 0 & 1,
         a!Part_power - b!Part_power - (2 * Half_bits - 1))
  }
}

// As on paper: each two bits of the operand, and then of zeros, give one of the root.
// Here the low halves have 30 bits, so that the high half of what remains fits a word.
LET squareroot(x) BE
{ MANIFEST { Low_bits = 30; Low_mask = (1 << Low_bits) - 1 }
  LET a = VEC Part_upb
  LET high, low, resthigh, restlow = 0, 0, 0, 0
  IF isnan(x) | iszero(x) RETURN
  IF x!High < 0 DO setnan(x) <> RETURN
  UNLESS isfinite(x) RETURN

  unpack(x, a)
  shiftdown(a, a!Part_power & 1)
  FOR place = 2 * Half_bits - 2 TO -2 * Half_bits BY -2 DO
  { LET pair = place < 0 -> 0,
               place < Half_bits -> a!Part_low >> place, a!Part_high >> place - Half_bits
    LET triedhigh, triedlow, fits = 0, 0, 0
    resthigh, restlow := resthigh << 2 | restlow >> Low_bits - 2, restlow << 2 & Low_mask | pair & 3
    triedlow := restlow - (low << 2 & Low_mask | 1)
    triedhigh := resthigh - (high << 2 | low >> Low_bits - 2) - (triedlow >> 31)
    fits := triedhigh >= 0
    resthigh +:= triedhigh - resthigh & fits
    restlow +:= (triedlow & Low_mask) - restlow & fits
    high, low := high << 1 | low >> Low_bits - 1, low << 1 & Low_mask | fits & 1
  }
  pack(x, 0, high << 2 | low >> Half_bits, low & Half_mask | (resthigh | restlow) ~= 0 & 1,
       a!Part_power / 2 - Half_bits)
}

// Makes `n` the mantissa of the finite real `x`, and gives its power of two.
LET realtonatural(n, x) = VALOF
{ LET biased = (x!High & Infinity) >> 20
  setnatural(n, x!Low, x!High & Hidden_bit - 1 | biased > 0 & Hidden_bit)
  RESULTIS Least_power + 3 + (biased > 0 -> biased - 1, 0)
}

// Rounds n * 2^power. If that is a little less than the truth, `n` must have 56 bits or more.
LET naturaltoreal(x, sign, n, power, inexact) BE
{ LET spare = bitlength(n) > 2 * Half_bits -> bitlength(n) - 2 * Half_bits, 0
  LET sticky = (inexact | anybitbelow(n, spare)) & 1
  pack(x, sign, bitsfrom(n, spare + Half_bits), bitsfrom(n, spare) & Half_mask | sticky,
       power + spare)
}

LET integertoreal(x) BE
{ LET sign = x!High & Sign
  LET size = ABS x!Low
  TEST issmall(x)
  THEN pack(x, sign, size >> 4, size << Half_bits - 4 & Half_mask, 4 - Half_bits)
  ELSE { LET n = VEC Natural_upb
         setmagnitude(n, x)
         naturaltoreal(x, sign, n, 0, FALSE)
       }
}

// Rounds toward zero.
LET realtointeger(x) BE
{ LET n = VEC Natural_upb
  LET isnegative = x!High < 0
  IF (x!High & Infinity) >= Real_one + (63 << 20) DO trap("trunc: the real is too big for an integer")
  shiftnatural(n, realtonatural(n, x))
  x!Low, x!High := bitsfrom(n, 0), bitsfrom(n, 32)
  IF isnegative DO negate(x)
}
