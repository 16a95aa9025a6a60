// Writing floating-point numbers.
//
// The host turns a float into decimal digits, held as an integer, and a power of ten. All rounding
// and layout is then integer work.

SECTION "write_float"
GET "libhdr"
GET "host"

$<FLOATS
LET decompose(x, number) BE
{ LET digits = host_maths(fl_unmk, x, 0, number + number_power)
  number!number_digits, number!number_negative := ABS digits, digits < 0
}

LET count_digits(n) = n < 10 -> 1, 1 + count_digits(n / 10)

// Rounds the number, with a half going up, so that it has at most this many decimal places. The
// result is how many digits it then has, with the zeros that fill those places.
LET fixed_length(number, places) = VALOF
{ LET digits, surplus, length = number!number_digits, -number!number_power - places, ?
  IF surplus > 0 DO
  { FOR i = 2 TO surplus DO digits := digits / 10
    number!number_digits, number!number_power := (digits + 5) / 10, -places
  }
  length := count_digits(number!number_digits) + number!number_power + places
  RESULTIS length > places -> length, places + 1
}

// Writes those digits, always with a point.
LET write_places(number, length, places) BE FOR place = length - 1 TO 0 BY -1 DO
{ LET zeros = number!number_power + places
  LET rest = place < zeros -> 0, number!number_digits
  FOR i = zeros + 1 TO place DO rest := rest / 10
  wrch('0' + rest MOD 10)
  IF place = places DO wrch('.')
}

// Writes the number right-justified, with a sign or a space before it.
LET write_fixed(number, width, places) BE
{ LET length = fixed_length(number, places)
  FOR column = length + 3 TO width DO wrch(' ')
  wrch(number!number_negative & number!number_digits > 0 -> '-', ' ')
  write_places(number, length, places)
}

// Moves the point to just after the first digit, and returns the exponent that makes up for that.
LET normalise(number) = VALOF
{ LET exponent = number!number_power + count_digits(number!number_digits) - 1
  number!number_power := number!number_power - exponent
  RESULTIS exponent
}

LET write_exponent(letter, exponent) BE
{ wrch(letter)
  wrch(exponent < 0 -> '-', '+')
  write_decimal(exponent, 2, '0', FALSE)
}

// Writes x if it is infinite or not a number, which are the floats that differ from themselves by
// anything but 0.
LET wrote_unusual(x, width) = VALOF
{ LET word = x #~= x -> " nan", x < 0 -> "-inf", " inf"
  IF x #- x #= 0.0 RESULTIS FALSE
  FOR column = word%0 + 1 TO width DO wrch(' ')
  FOR i = 1 TO word%0 DO wrch(word%i)
  RESULTIS TRUE
}

// As on Cintcode, the point is not counted in the width.
LET writeflt(x, width, places) BE
{ LET number = VEC number_upb
  width := width < 4 -> 5, width + 1
  IF wrote_unusual(x, width) RETURN
  decompose(x, number)
  write_fixed(number, width, places < 0 -> 0, places)
}

LET writee(x, width, places) BE
{ LET number = VEC number_upb
  LET exponent = ?
  IF wrote_unusual(x, width) RETURN
  decompose(x, number)
  exponent := normalise(number)
  write_fixed(number, width - 4, places < 1 -> 1, places)
  write_exponent('e', exponent)
}
$>FLOATS

$~FLOATS
LET writeflt() BE host_fail("floating point needs a word of 32 or 64 bits", 0)

LET writee() BE writeflt()
$>FLOATS
