// sin, cos, exp, ln and arctan. Each sums a series in fixed point, on naturals that
// count units of 2^-Places, with so many spare bits that rounding the sum gives the
// real nearest to the true value.

SECTION "functions"

GET "p4.h"

MANIFEST
{ Places = 135
  Tiny = Real_one - (28 << 20)  // below 2^-28, sin(x) and arctan(x) round to x
  Huge = Real_one + (10 << 20)  // from 2^10, exp(x) is infinite or 0
}

STATIC { ln2; halfpi; halfpiplaces }

LET setone(n, places) BE
{ setnatural(n, 1, 0)
  shiftnatural(n, places)
}

LET setfixed(n, x, places) BE shiftnatural(n, realtonatural(n, x) + places)

LET times(a, b, places) BE
{ LET product = VEC Natural_upb
  multiplynaturals(product, a, b)
  shiftnatural(product, -places)
  copynatural(a, product)
}

LET over(a, b) BE
{ LET ratio = VEC Natural_upb
  shiftnatural(a, Places)
  dividenaturals(ratio, a, b)
  copynatural(a, ratio)
}

// Makes `a` the distance between the two, and says whether `b` was the larger.
LET distance(a, b) = VALOF
{ LET larger = VEC Natural_upb
  IF comparenaturals(a, b) >= 0 DO subtractnatural(a, b) <> RESULTIS FALSE
  copynatural(larger, b)
  subtractnatural(larger, a)
  copynatural(a, larger)
  RESULTIS TRUE
}

// t := t + t^3/3 + t^5/5..., which is artanh(t), or arctan(t) if the signs alternate.
LET oddseries(t, alternates, places) BE
{ LET square = VEC Natural_upb
  LET power = VEC Natural_upb
  LET term = VEC Natural_upb
  LET k = 1
  copynatural(power, t)
  copynatural(square, t)
  times(square, t, places)
  UNTIL power!0 = 0 DO
  { k +:= 2
    times(power, square, places)
    copynatural(term, power)
    scaledown(term, k)
    TEST alternates & k MOD 4 = 3 THEN subtractnatural(t, term) ELSE addnatural(t, term)
  }
}

// n := factor * oddseries(1/k)
LET seriesterm(n, factor, k, alternates, places) BE
{ setone(n, places)
  scaledown(n, k)
  oddseries(n, alternates, places)
  scaleup(n, factor, 0)
}

LET setln2(n) BE
{ UNLESS ln2 DO ln2 := obtain(Natural_upb) <> seriesterm(ln2, 2, 3, FALSE, Places)
  copynatural(n, ln2)
}

// By Machin's formula, which is worked again whenever more places are wanted.
LET sethalfpi(n, places) BE
{ UNLESS halfpi DO halfpi := obtain(Natural_upb)
  IF places > halfpiplaces DO
  { halfpiplaces := places + 60
    seriesterm(halfpi, 8, 5, TRUE, halfpiplaces)
    seriesterm(n, 2, 239, TRUE, halfpiplaces)
    subtractnatural(halfpi, n)
  }
  copynatural(n, halfpi)
  shiftnatural(n, places - halfpiplaces)
}

// sin(|x| + turns * pi/2). The larger x is, the more of pi it takes to find its quadrant.
LET turnedsine(x, turns, sign) BE
{ LET angle = VEC Natural_upb
  LET right = VEC Natural_upb
  LET square = VEC Natural_upb
  LET term = VEC Natural_upb
  LET wholebits = (x!High & Infinity) - Real_one
  LET places = Places + (wholebits > 0 -> wholebits >> 20, 0)
  LET k = 1
  UNLESS isfinite(x) DO { UNLESS isnan(x) DO setnan(x); RETURN }
  setfixed(angle, x, places)
  sethalfpi(right, places)
  dividenaturals(term, angle, right)
  turns +:= bitsfrom(term, 0)
  IF (turns & 1) ~= 0 DO distance(angle, right)
  shiftnatural(angle, Places - places)

  copynatural(term, angle)
  copynatural(square, angle)
  times(square, angle, Places)
  UNTIL term!0 = 0 DO
  { k +:= 2
    times(term, square, Places)
    scaledown(term, k * (k - 1))
    TEST k MOD 4 = 3 THEN subtractnatural(angle, term) ELSE addnatural(angle, term)
  }
  naturaltoreal(x, (turns & 2) = 0 -> sign, sign XOR Sign, angle, -Places, FALSE)
}

LET sine(x) BE UNLESS (x!High & ~Sign) < Tiny DO turnedsine(x, 0, x!High & Sign)

LET cosine(x) BE turnedsine(x, 1, 0)

// With x = k ln 2 + r, this is 2^k exp(r).
LET exponential(x) BE
{ LET r = VEC Natural_upb
  LET sum = VEC Natural_upb
  LET term = VEC Natural_upb
  LET k, n = 0, 0
  IF isnan(x) RETURN
  IF (x!High & ~Sign) >= Huge DO setreal(x, x!High < 0 -> 0, Infinity) <> RETURN
  setfixed(r, x, Places)
  setln2(sum)
  dividenaturals(term, r, sum)
  k := bitsfrom(term, 0)
  IF x!High < 0 DO k := -k - 1 <> distance(r, sum)

  setone(sum, Places)
  setone(term, Places)
  UNTIL term!0 = 0 DO
  { n +:= 1
    times(term, r, Places)
    scaledown(term, n)
    addnatural(sum, term)
  }
  naturaltoreal(x, 0, sum, k - Places, FALSE)
}

// m := |m - 1| / (m + 1). The result says whether m was below 1.
LET towardzero(m) = VALOF
{ LET one = VEC Natural_upb
  LET sum = VEC Natural_upb
  LET isbelow = FALSE
  setone(one, Places)
  copynatural(sum, m)
  addnatural(sum, one)
  isbelow := distance(m, one)
  over(m, sum)
  RESULTIS isbelow
}

// With x = 2^k m and m from 3/4 to 3/2, this is k ln 2 + 2 artanh((m - 1) / (m + 1)).
LET logarithm(x) BE
{ LET m = VEC Natural_upb
  LET whole = VEC Natural_upb
  LET power, k, isnegative = 0, 0, FALSE
  IF isnan(x) RETURN
  IF iszero(x) DO setreal(x, Sign | Infinity) <> RETURN
  IF x!High < 0 DO setnan(x) <> RETURN
  UNLESS isfinite(x) RETURN
  power := realtonatural(m, x)
  shiftnatural(m, 2)
  k := power + bitlength(m) - 3 + (bitsfrom(m, bitlength(m) - 2) & 1)
  shiftnatural(m, Places + power - 2 - k)
  isnegative := towardzero(m)
  oddseries(m, FALSE, Places)
  scaleup(m, 2, 0)
  UNLESS k = 0 DO
  { setln2(whole)
    scaleup(whole, ABS k, 0)
    TEST isnegative = (k < 0) THEN addnatural(m, whole) ELSE distance(m, whole)
    isnegative := k < 0
  }
  naturaltoreal(x, isnegative & Sign, m, -Places, FALSE)
}

// Below 1/2 the series serves. Up to 2, arctan(x) is pi/4 + arctan((x - 1) / (x + 1)),
// and beyond that pi/2 - arctan(1/x).
LET arctangent(x) BE
{ LET t = VEC Natural_upb
  LET angle = VEC Natural_upb
  LET size = x!High & ~Sign
  LET subtracts = FALSE
  IF isnan(x) | size < Tiny RETURN
  angle!0 := 0
  setfixed(t, x, Places)
  TEST size >= Real_one + (1 << 20)
  THEN { copynatural(angle, t)
         setone(t, Places)
         over(t, angle)
         sethalfpi(angle, Places)
         subtracts := TRUE
       }
  ELSE IF size >= Real_one - (1 << 20) DO
       { subtracts := towardzero(t)
         sethalfpi(angle, Places - 1)
       }
  oddseries(t, TRUE, Places)
  TEST subtracts THEN subtractnatural(angle, t) ELSE addnatural(angle, t)
  naturaltoreal(x, x!High & Sign, angle, -Places, FALSE)
}
