// Converts integers and reals to and from decimal text, with the results of C's scanf
// and printf. Those are exact, so the work is done on naturals.
//
// A parser is like parseinteger, but leaves the number in the cell `x`.

SECTION "decimal"

GET "p4.h"

MANIFEST
{ Most_digits = 800  // more than any real has, or any point halfway between two
  Most_power = 330   // of ten: beyond it a real is infinite or zero
}

STATIC { c }  // the character being parsed

LET parsesign(first, next) = VALOF
{ c := first = '-' | first = '+' -> next(), first
  RESULTIS first = '-' -> Sign, 0
}

LET parselong(first, next, x) BE
{ LET n = VEC Natural_upb
  LET sign = parsesign(first, next)
  LET outcome = isdigit(c) -> Number_ok, Number_missing
  n!0 := 0
  WHILE isdigit(c) DO
  { TEST n!0 > 5 THEN outcome := Number_too_big ELSE scaleup(n, 10, c - '0')
    c := next()
  }
  x!Low, x!High := bitsfrom(n, 0), bitsfrom(n, 32)
  IF sign DO negate(x)
  IF bitsfrom(n, 64) | n!0 > 0 & (x!High & Sign) ~= sign DO outcome := Number_too_big
  result2 := outcome
}

LET timestens(n, power) BE
{ FOR i = 1 TO power / 4 DO scaleup(n, 10_000, 0)
  FOR i = 1 TO power MOD 4 DO scaleup(n, 10, 0)
}

// Rounds n * 10^power.
LET decimaltoreal(x, sign, n, power, inexact) BE
{ LET divisor = VEC Natural_upb
  LET ratio = VEC Natural_upb
  LET places = 0
  setnatural(divisor, 1, 0)
  timestens(power < 0 -> divisor, n, ABS power)
  places := bitlength(divisor) - bitlength(n) + 64
  IF places < 0 DO places := 0
  shiftnatural(n, places)
  dividenaturals(ratio, n, divisor)
  naturaltoreal(x, sign, ratio, -places, inexact | n!0 > 0)
}

// A number such as -1.5, 2 or 6.02e23.
LET parsereal(first, next, x) BE
{ LET n = VEC Natural_upb
  LET sign = parsesign(first, next)
  LET outcome, afterpoint, inexact = Number_missing, FALSE, FALSE
  LET digits, power = 0, 0
  n!0 := 0
  WHILE isdigit(c) | c = '.' & ~afterpoint DO
  { TEST c = '.' THEN afterpoint := TRUE
    ELSE { outcome := Number_ok
           TEST digits < Most_digits THEN scaleup(n, 10, c - '0')
           ELSE power, inexact := power + 1, inexact | c ~= '0'
           IF n!0 > 0 & digits < Most_digits DO digits +:= 1
           IF afterpoint DO power -:= 1
         }
    c := next()
  }
  IF outcome = Number_ok & capitalch(c) = 'E' DO
  { LET exponent = parseinteger(next(), next)
    outcome := result2
    power +:= exponent > maxint / 2 -> maxint / 2, exponent < minint / 2 -> minint / 2, exponent
  }
  TEST digits = 0 | digits + power < -Most_power THEN setreal(x, sign)
  ELSE TEST digits + power > Most_power THEN setreal(x, sign | Infinity)
  ELSE decimaltoreal(x, sign, n, power, inexact)
  result2 := outcome = Number_ok & ~isfinite(x) -> Number_too_big, outcome
}

// Puts the digits of `n` in `row`, least significant first, and gives their count. `n` is lost.
LET takedigits(row, n) = VALOF
{ LET count = 0
  { row!count := scaledown(n, 10)
    count +:= 1
  } REPEATUNTIL n!0 = 0
  RESULTIS count
}

// The string lasts until the next call.
LET integertext(x) = VALOF
{ LET text = "-9223372036854775808"
  LET row = VEC 20
  LET count, size = 0, x!High < 0 -> 1, 0
  TEST issmall(x)
  THEN { LET rest = x!Low
         row!count, count, rest := ABS(rest MOD 10), count + 1, rest / 10 REPEATUNTIL rest = 0
       }
  ELSE { LET n = VEC Natural_upb
         setmagnitude(n, x)
         count := takedigits(row, n)
       }
  text%0, text%1 := size + count, '-'
  FOR i = 1 TO count DO text%(size + i) := '0' + row!(count - i)
  RESULTIS text
}

// Rounds the digits from `last` up by those below. A tie goes to the even neighbour.
// There must be a zero on top, to take a carry.
LET roundat(row, last) BE IF last > 0 & row!(last - 1) >= 5 DO
{ LET beyond = row!(last - 1) - 5 | row!last & 1
  FOR i = 0 TO last - 2 DO beyond |:= row!i
  UNLESS beyond RETURN
  WHILE row!last = 9 DO row!last, last := 0, last + 1
  row!last +:= 1
}

// With a sign or a space, one digit before the point and as many after it as fill `width`.
LET writereal(x, width) BE
{ LET n = VEC Natural_upb
  LET row = VEC Most_digits
  LET places = width > 8 -> width - 7, 1
  LET power, first = 0, 0
  wrch(x!High < 0 -> '-', ' ')
  UNLESS isfinite(x) DO writes(isnan(x) -> "NAN", "INF") <> RETURN

  // To divide by 2 is to multiply by 5 and move the point.
  power := realtonatural(n, x)
  IF power > 0 DO shiftnatural(n, power)
  IF power > 0 | iszero(x) DO power := 0
  FOR i = 1 TO -power DO scaleup(n, 5, 0)
  first := takedigits(row, n) - 1
  row!(first + 1) := 0
  roundat(row, first - places)
  first +:= row!(first + 1)
  power +:= first

  writef("%n.", row!first)
  FOR i = first - 1 TO first - places BY -1 DO wrch(i < 0 -> '0', '0' + row!i)
  writef("E%c", power < 0 -> '-', '+')
  writez(ABS power, (ABS power) < 100 -> 2, 3)
}
