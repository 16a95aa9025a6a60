// Converts between decimal text and IEEE single floats, rounding exactly as C++
// does. Float arithmetic would round at each step, so the work is done on a row
// of decimal digits, long enough for any float, that is halved or doubled.

SECTION "decimal"

GET "vmq.h"

MANIFEST
{ Units = 40   // the place in the row of the digit before the point
  Last = 200

  Fraction_bits = 23
  Hidden_bit = 1 << Fraction_bits
  Bias = 127
  Least_exponent = 1 - Bias
  Infinity = #xFF << Fraction_bits

  Precision = 6  // the significant digits that are written
}

STATIC
{ row
  inexact  // whether digits have fallen off the end of the row
  c        // the character being parsed
}

LET clearrow() BE
{ UNLESS row DO row := allocate(Last)
  clear_words(row, Last + 1)
  inexact := FALSE
}

LET double() BE
{ LET carry = 0
  FOR i = Last TO 0 BY -1 DO
  { LET sum = 2 * row!i + carry
    row!i, carry := sum MOD 10, sum / 10
  }
}

LET halve() BE
{ LET carry = 0
  FOR i = 0 TO Last DO
  { LET sum = 10 * carry + row!i
    row!i, carry := sum / 2, sum MOD 2
  }
  IF carry DO inexact := TRUE
}

// The place of the first digit from `place` on that is not 0, or Last + 1.
LET nonzerofrom(place) = VALOF
{ WHILE place <= Last & row!place = 0 DO place +:= 1
  RESULTIS place
}

// Rounds `kept` by the digits from `place` on. A tie goes to the even neighbour.
LET rounded(kept, place) = VALOF
{ LET tie = row!place = 5 & nonzerofrom(place + 1) > Last & ~inexact
  RESULTIS tie -> kept + (kept & 1), row!place >= 5 -> kept + 1, kept
}

// The float nearest to the row, or at least Infinity if there is none.
LET rowtofloat() = VALOF
{ LET exponent, mantissa = 0, 0
  WHILE nonzerofrom(0) < Units | row!Units > 1 DO
  { halve()
    exponent +:= 1
  }
  IF exponent > Bias RESULTIS Infinity
  WHILE row!Units = 0 & exponent > Least_exponent DO
  { double()
    exponent -:= 1
  }
  FOR bit = 0 TO Fraction_bits DO
  { IF bit > 0 DO double()
    mantissa := 2 * mantissa + row!Units
    row!Units := 0
  }
  // The hidden bit, or a carry out of the mantissa, adds itself to the exponent.
  RESULTIS ((exponent - Least_exponent) << Fraction_bits) + rounded(mantissa, Units + 1)
}

// Reads digits with at most one point into `digits`, a string of those that are
// significant. The result is how many of them come before the point.
LET scandigits(digits, next) = VALOF
{ LET count, whole, afterpoint, outcome = 0, 0, FALSE, Number_missing
  WHILE isdigit(c) | c = '.' & ~afterpoint DO
  { TEST c = '.' THEN afterpoint := TRUE
    ELSE { outcome := Number_ok
           TEST count = 0 & c = '0'
           THEN IF afterpoint DO whole -:= 1
           ELSE { UNLESS afterpoint DO whole +:= 1
                  TEST count < Last
                  THEN { count +:= 1; digits%count := c - '0' }
                  ELSE UNLESS c = '0' DO inexact := TRUE
                }
         }
    c := next()
  }
  digits%0 := count
  result2 := outcome
  RESULTIS whole
}

// Like parseinteger, for a number such as -1.5, 2 or 6.02e23.
LET parsefloat(first, next) = VALOF
{ LET digits = VEC String_upb
  LET sign = first = '-' -> minint, 0
  LET whole, value = 0, 0
  clearrow()
  c := first = '-' | first = '+' -> next(), first
  whole := scandigits(digits, next)
  IF result2 = Number_ok & capitalch(c) = 'E' DO
  { LET power = parseinteger(next(), next)
    whole +:= power > maxint / 2 -> maxint / 2, power < minint / 2 -> minint / 2, power
  }
  UNLESS result2 = Number_ok & digits%0 > 0 RESULTIS sign

  TEST whole > Units THEN value := Infinity
  ELSE { FOR i = 1 TO digits%0 DO
         { LET place = Units - whole + i
           TEST place <= Last THEN row!place := digits%i ELSE IF digits%i DO inexact := TRUE
         }
         value := rowtofloat()
       }
  result2 := value >= Infinity -> Number_too_big, Number_ok
  RESULTIS sign | value
}

LET floattorow(magnitude) BE
{ LET biased = magnitude >> Fraction_bits
  LET mantissa = magnitude & Hidden_bit - 1
  LET exponent = (biased = 0 -> Least_exponent, biased - Bias) - Fraction_bits
  LET place = Units
  UNLESS biased = 0 DO mantissa +:= Hidden_bit
  clearrow()
  UNTIL mantissa = 0 DO row!place, mantissa, place := mantissa MOD 10, mantissa / 10, place - 1
  FOR i = 1 TO exponent DO double()
  FOR i = 1 TO -exponent DO halve()
}

LET poweroften(n) = n = 0 -> 1, 10 * poweroften(n - 1)

// Writes `n` with a point before its last `places` digits, less any final zeros.
LET writescaled(n, places) BE
{ WHILE places > 0 & n MOD 10 = 0 DO n, places := n / 10, places - 1
  writen(n / poweroften(places))
  IF places > 0 DO wrch('.') <> writez(n MOD poweroften(places), places)
}

// As `cout << x` does, which is C's "%g".
LET writefloat(x) BE
{ LET magnitude = x & maxint
  LET first, kept, power = 0, 0, 0
  IF magnitude > Infinity DO writes("nan") <> RETURN
  IF x < 0 DO wrch('-')
  IF magnitude = Infinity DO writes("inf") <> RETURN
  IF magnitude = 0 DO wrch('0') <> RETURN

  floattorow(magnitude)
  first := nonzerofrom(0)
  FOR i = 0 TO Precision - 1 DO kept := 10 * kept + row!(first + i)
  kept := rounded(kept, first + Precision)
  power := Units - first
  IF kept = poweroften(Precision) DO kept, power := kept / 10, power + 1

  TEST -4 <= power < Precision
  THEN writescaled(kept, Precision - 1 - power)
  ELSE { writescaled(kept, Precision - 1)
         writef("e%c%z2", power < 0 -> '-', '+', ABS power)
       }
}
