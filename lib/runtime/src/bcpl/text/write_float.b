// Writing floating-point numbers.
//
// The host turns a float into decimal digits, held as an integer, and a power of ten. All rounding
// and layout is then integer work.

SECTION "write_float"
GET "libhdr"
GET "host"

$<FLOATS
// A number in the course of being written: it is digits * 10^power.
MANIFEST { number_digits = 0; number_power; number_negative; number_upb = number_negative }

LET decompose(x, number) BE
{ LET digits = host_maths(fl_unmk, x, 0, number + number_power)
  number!number_digits, number!number_negative := ABS digits, digits < 0
}

LET count_digits(n) = n < 10 -> 1, 1 + count_digits(n / 10)

// Rounds the number, with a half going up, so that it has at most this many decimal places.
LET round(number, places) BE
{ LET digits, surplus = number!number_digits, -number!number_power - places
  IF surplus <= 0 RETURN
  FOR i = 2 TO surplus DO digits := digits / 10
  number!number_digits, number!number_power := (digits + 5) / 10, -places
}

// Writes the number right-justified, with a sign or a space before it and always with a point.
LET write_fixed(number, width, places) BE
{ LET digits, zeros, length = ?, ?, ?
  round(number, places)
  digits := number!number_digits
  zeros := number!number_power + places
  length := count_digits(digits) + zeros
  IF length <= places DO length := places + 1

  FOR column = length + 3 TO width DO wrch(' ')
  wrch(number!number_negative & digits > 0 -> '-', ' ')
  FOR place = length - 1 TO 0 BY -1 DO
  { LET rest = place < zeros -> 0, digits
    FOR i = zeros + 1 TO place DO rest := rest / 10
    wrch('0' + rest MOD 10)
    IF place = places DO wrch('.')
  }
}

// As on Cintcode, the point is not counted in the width.
LET writeflt(x, width, places) BE
{ LET number = VEC number_upb
  decompose(x, number)
  write_fixed(number, width < 4 -> 5, width + 1, places < 0 -> 0, places)
}

LET writee(x, width, places) BE
{ LET number = VEC number_upb
  LET exponent = ?
  decompose(x, number)
  exponent := number!number_power + count_digits(number!number_digits) - 1
  number!number_power := number!number_power - exponent
  write_fixed(number, width - 4, places < 1 -> 1, places)
  wrch('e')
  wrch(exponent < 0 -> '-', '+')
  write_decimal(exponent, 2, '0', FALSE)
}
$>FLOATS

$~FLOATS
LET writeflt() BE host_fail("floating point needs a word of 32 or 64 bits", 0)

LET writee() BE writeflt()
$>FLOATS
