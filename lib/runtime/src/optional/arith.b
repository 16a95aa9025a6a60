// The routines that arith.h declares.
//
// Each sum or product is made in a rough number, with digits to spare, and then settled into its
// result. So a result may be one of the operands.

MANIFEST
{ arith_base = 10000
  arith_inner = numupb + 4  // the bound of the values within a division or a root
  arith_rough = numupb + 7
}

// The digit n!i, which is 0 beyond either end.
LET arith_digit(n, u, i) = 2 <= i <= u -> n!i, 0

LET arith_first(n, u) = VALOF
{ FOR i = 2 TO u IF n!i RESULTIS i
  RESULTIS 0
}

LET iszero(n, u) = arith_first(n, u) = 0
LET setzero(n, u) BE FOR i = 0 TO u DO n!i := 0

LET addcarry(n, p) = VALOF
{ WHILE p >= 2 & n!p = arith_base - 1 DO { n!p := 0; p := p - 1 }
  TEST p >= 2 THEN n!p := n!p + 1 ELSE n!1, n!2 := n!1 + 1, 1
  RESULTIS TRUE
}

LET copy(source, uf, target, ut) = VALOF
{ LET skipped = arith_first(source, uf) - 2
  LET rounds_up = arith_digit(source, uf, ut + 1 + skipped) >= arith_base / 2
  IF skipped < 0 DO { setzero(target, ut); RESULTIS TRUE }
  target!0, target!1 := source!0, source!1 - skipped
  FOR i = 2 TO ut DO target!i := arith_digit(source, uf, i + skipped)
  IF rounds_up DO addcarry(target, ut)
  RESULTIS TRUE
}

LET standardize(n, u) = copy(n, u, n, u)

LET copyu(source, uf, target, ut) = VALOF
{ copy(source, uf, target, ut)
  target!0 := FALSE
  RESULTIS TRUE
}

LET neg(n, u) = VALOF
{ n!0 := ~n!0
  RESULTIS standardize(n, u)
}

// Any word, in a number whose bound is 6.
LET arith_integer(k, n) = VALOF
{ n!0, n!1 := k < 0, 5
  FOR i = 6 TO 2 BY -1 DO { n!i := ABS (k MOD arith_base); k := k / arith_base }
  standardize(n, 6)
  RESULTIS n
}

LET settok(k, n, u) = VALOF
{ LET fits = -arith_base < k < arith_base
  LET whole = VEC 6
  copy(arith_integer(fits -> k, 0, whole), 6, n, u)
  RESULTIS fits
}

// Sums and comparisons

LET numcmpu(a, ua, b, ub) = VALOF
{ LET order(x, y) = x < y -> -1, x > y -> 1, 0
  IF a!2 = 0 | b!2 = 0 RESULTIS order(a!2, b!2)
  UNLESS a!1 = b!1 RESULTIS order(a!1, b!1)
  FOR i = 2 TO ua > ub -> ua, ub DO
  { LET outcome = order(arith_digit(a, ua, i), arith_digit(b, ub, i))
    IF outcome RESULTIS outcome
  }
  RESULTIS 0
}

LET numcmp(a, ua, b, ub) = (a!0 -> -1, 1) * (a!0 = b!0 -> numcmpu(a, ua, b, ub), 1)

// The signs are given apart from the numbers.
LET arith_sum(a, ua, a_sign, b, ub, b_sign, result, u) = VALOF
{ LET rough = VEC arith_rough
  LET direction, carry = a_sign = b_sign -> 1, -1, 0
  IF numcmpu(a, ua, b, ub) < 0 RESULTIS arith_sum(b, ub, b_sign, a, ua, a_sign, result, u)
  rough!0, rough!1 := a_sign, a!1 + 1
  FOR i = arith_rough TO 2 BY -1 DO
  { LET other = arith_digit(b, ub, i - 1 + b!1 - a!1)
    LET digit = carry + arith_digit(a, ua, i - 1) + direction * other
    carry := digit < 0 -> -1, digit >= arith_base -> 1, 0
    rough!i := digit - carry * arith_base
  }
  RESULTIS copy(rough, arith_rough, result, u)
}

LET add(a, ua, b, ub, result, u) = arith_sum(a, ua, a!0, b, ub, b!0, result, u)
LET sub(a, ua, b, ub, result, u) = arith_sum(a, ua, a!0, b, ub, ~b!0, result, u)
LET addu(a, ua, b, ub, result, u) = arith_sum(a, ua, FALSE, b, ub, FALSE, result, u)
LET subu(a, ua, b, ub, result, u) = arith_sum(a, ua, FALSE, b, ub, TRUE, result, u)

// Products, quotients and powers

LET mul(a, ua, b, ub, result, u) = VALOF
{ LET rough = VEC arith_rough
  setzero(rough, arith_rough)
  rough!0, rough!1 := a!0 ~= b!0, a!1 + b!1
  FOR i = (ua < arith_rough -> ua, arith_rough) TO 2 BY -1 IF a!i DO
  { LET row, factor, carry = rough + i - 1, a!i, 0
    LET room = arith_rough + 1 - i
    FOR j = (ub < room -> ub, room) TO 2 BY -1 DO
    { LET digit = row!j + factor * b!j + carry
      carry := digit / arith_base
      row!j := digit - carry * arith_base
    }
    row!1 := carry
  }
  RESULTIS copy(rough, arith_rough, result, u)
}

LET mulbyk(k, n, u) = VALOF
{ LET factor = VEC 6
  RESULTIS mul(arith_integer(k, factor), 6, n, u, n, u)
}

LET divbyk(k, n, u) = VALOF
{ LET rough = VEC arith_rough
  LET rest = 0
  IF k = 0 RESULTIS FALSE
  UNLESS -100_000 < k < 100_000 RESULTIS div(n, u, arith_integer(k, rough), 6, n, u)
  rough!0, rough!1 := n!0 ~= (k < 0), n!1
  FOR i = 2 TO arith_rough DO
  { rest := rest * arith_base + arith_digit(n, u, i)
    rough!i := rest / ABS k
    rest := rest MOD ABS k
  }
  RESULTIS copy(rough, arith_rough, n, u)
}

// The first two digits, as one integer.
LET arith_leading(n, u) = n!2 * arith_base + arith_digit(n, u, 3)

// Newton's method: each step from x to x*(2 - n*x) doubles the decimal places that are right.
LET inv(n, un, result, u) = VALOF
{ LET x = VEC arith_inner
  LET step = VEC arith_inner
  LET places = 3
  IF n!2 = 0 RESULTIS FALSE
  copy(arith_integer(muldiv(100_000_000, arith_base, arith_leading(n, un)), step), 6, x, arith_inner)
  x!0, x!1 := n!0, x!1 - 1 - n!1
  WHILE places < 4 * arith_inner DO
  { mul(n, un, x, arith_inner, step, arith_inner)
    sub((TABLE FALSE, 1, 2), 2, step, arith_inner, step, arith_inner)
    mul(x, arith_inner, step, arith_inner, x, arith_inner)
    places := 2 * places
  }
  RESULTIS copy(x, arith_inner, result, u)
}

LET div(a, ua, b, ub, result, u) = VALOF
{ LET reciprocal = VEC arith_inner
  UNLESS inv(b, ub, reciprocal, arith_inner) RESULTIS FALSE
  RESULTIS mul(a, ua, reciprocal, arith_inner, result, u)
}

// Heron's method, from a guess that is right to one part in a hundred.
LET sqrt(n, un, result, u) = VALOF
{ LET x = VEC arith_inner
  LET other = VEC arith_inner
  LET places = 2
  LET leading, guess, is_odd = arith_leading(n, un), arith_base, n!1 & 1
  IF n!0 | n!2 = 0 DO { LET is_zero = n!2 = 0; setzero(result, u); RESULTIS is_zero }
  WHILE guess * guess > leading DO guess := (guess + leading / guess) / 2
  copy(arith_integer(is_odd -> 100 * guess, guess, other), 6, x, arith_inner)
  x!1 := x!1 - 1 + (n!1 - is_odd) / 2
  WHILE places < 4 * arith_inner DO
  { div(n, un, x, arith_inner, other, arith_inner)
    add(x, arith_inner, other, arith_inner, x, arith_inner)
    divbyk(2, x, arith_inner)
    places := 2 * places
  }
  RESULTIS copy(x, arith_inner, result, u)
}

LET exptok(k, n, un, result, u) BE
{ LET power = VEC arith_inner
  settok(1, power, arith_inner)
  FOR bit = bitsperword - 1 TO 0 BY -1 IF k >> bit DO
  { mul(power, arith_inner, power, arith_inner, power, arith_inner)
    IF (k >> bit & 1) = 1 DO mul(power, arith_inner, n, un, power, arith_inner)
  }
  copy(power, arith_inner, result, u)
}

// Vectors of three numbers

LET inprod(v, uv, w, uw, result, u) = VALOF
{ LET total = VEC arith_inner
  LET term = VEC arith_inner
  setzero(total, arith_inner)
  FOR i = 0 TO 2 DO
  { mul(v!i, uv, w!i, uw, term, arith_inner)
    add(total, arith_inner, term, arith_inner, total, arith_inner)
  }
  RESULTIS copy(total, arith_inner, result, u)
}

// Here alone the result may not be an operand.
LET crossprod(v, uv, w, uw, result, u) = VALOF
{ LET forward = VEC arith_inner
  LET backward = VEC arith_inner
  FOR i = 0 TO 2 DO
  { LET j, k = (i + 1) MOD 3, (i + 2) MOD 3
    mul(v!j, uv, w!k, uw, forward, arith_inner)
    mul(v!k, uv, w!j, uw, backward, arith_inner)
    sub(forward, arith_inner, backward, arith_inner, result!i, u)
  }
  RESULTIS TRUE
}

LET radius(v, uv, result, u) = VALOF
{ LET square = VEC arith_inner
  inprod(v, uv, v, uv, square, arith_inner)
  RESULTIS sqrt(square, arith_inner, result, u)
}

// A vector of no length becomes (1, 0, 0).
LET normalize(v, u) = VALOF
{ LET scale = VEC arith_inner
  radius(v, u, scale, arith_inner)
  UNLESS inv(scale, arith_inner, scale, arith_inner) DO { settok(1, v!0, u); RESULTIS FALSE }
  FOR i = 0 TO 2 DO mul(v!i, u, scale, arith_inner, v!i, u)
  RESULTIS TRUE
}

// Integers and text

// The digits at this place and the next, as one integer.
LET arith_pair(n, u, i) = arith_digit(n, u, i) * arith_base + arith_digit(n, u, i + 1)

LET integerpart(n, u) = (n!0 -> -1, 1) * (n!1 > 2 -> 100_000_000, arith_pair(n, u, n!1))

LET roundtoint(n, u) = VALOF
{ LET units = n!1 + 1
  LET fraction = arith_pair(n, u, units + 1)
  FOR i = (units < 2 -> 2, units + 1) TO u DO n!i := 0
  IF fraction >= 50_000_000 DO addcarry(n, units)
  standardize(n, u)
  RESULTIS fraction
}

// Each figure shifts those before it along, and the point is put in at the end.
LET str2num(string, n, u) = VALOF
{ LET value = VEC arith_inner
  LET figure = VEC 6
  LET in_exponent, is_negative, has_begun = FALSE, FALSE, FALSE
  LET exponent, exponent_sign, has_point, places = 0, 1, FALSE, 0
  setzero(value, arith_inner)
  setzero(n, u)
  FOR i = 1 TO string%0 DO
  { LET ch = string%i
    SWITCHON ch INTO
    { CASE ' ': LOOP
      CASE '+': CASE '-':
        IF has_begun RESULTIS FALSE
        IF ch = '-' TEST in_exponent THEN exponent_sign := -1 ELSE is_negative := TRUE
        ENDCASE
      CASE '.':
        IF has_point | in_exponent RESULTIS FALSE
        has_point := TRUE
        LOOP
      CASE 'E': CASE 'e':
        IF in_exponent RESULTIS FALSE
        in_exponent, has_begun := TRUE, FALSE
        LOOP
      DEFAULT:
        UNLESS '0' <= ch <= '9' & exponent < 100_000_000 RESULTIS FALSE
        IF in_exponent DO { exponent := 10 * exponent + ch - '0'; ENDCASE }
        mulbyk(10, value, arith_inner)
        add(value, arith_inner, arith_integer(ch - '0', figure), 6, value, arith_inner)
        IF has_point DO places := places + 1
    }
    has_begun := TRUE
  }
  FOR i = 1 TO places DO divbyk(10, value, arith_inner)
  value!0, value!1 := is_negative, value!1 + exponent_sign * exponent
  RESULTIS copy(value, arith_inner, n, u)
}

LET prnum(n, u) BE
{ writes(n!0 -> "-0.", "+0.")
  FOR count = 1 TO u - 1 DO writef(count MOD 10 = 0 -> "%z4 *n   ", "%z4 ", n!(count + 1))
  writef(n!1 = 0 -> "*n", "E%n*n", n!1)
}

LET checknum(n, u) BE
{ LET is_standard = n!2 = 0 -> n!0 = 0 & n!1 = 0 & iszero(n, u), n!0 = TRUE | n!0 = FALSE
  FOR i = 2 TO u UNLESS 0 <= n!i < arith_base DO is_standard := FALSE
  IF is_standard RETURN
  writes("not in standard form: ")
  prnum(n, u)
  abort(999)
}
