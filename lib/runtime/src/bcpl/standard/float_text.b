// The 1979 standard's routines to read and write floats.

SECTION "float_text"
GET "libhdr"
GET "host"

// Whether the program uses the procedure packet, in which a float is the address of a vector.
STATIC { floats_are_vectors = FALSE }

LET readfp(v) = VALOF
{ LET x = read_float()
  UNLESS floats_are_vectors RESULTIS x
  !v := x
  RESULTIS v
}

$<FLOATS
// A digit, a point, and an exponent such as E+12.
MANIFEST { exponent_width = 4; least_width = 2 + exponent_width }

LET write_signed(number, length, width, places) BE
{ LET negative = number!number_negative & number!number_digits > 0
  FOR column = length + (negative -> 3, 2) TO width DO wrch(' ')
  IF negative DO wrch('-')
  write_places(number, length, places)
}

LET writefp(x, width, places) BE
{ LET number = VEC number_upb
  LET length, exponent, room = ?, ?, ?
  IF floats_are_vectors DO x := !x
  IF wrote_unusual(x, width) RETURN
  room := x < 0 -> width - 1, width
  decompose(x, number)
  length := fixed_length(number, places)
  IF places > 0 & length < room DO { write_signed(number, length, width, places); RETURN }

  decompose(x, number)
  places := room > least_width -> room - least_width, 1
  exponent := number!number_digits = 0 -> 0, normalise(number)
  // Rounding may carry into a new first digit.
  IF fixed_length(number, places) > places + 1 DO exponent := exponent + normalise(number)
  write_signed(number, fixed_length(number, places), width - exponent_width, places)
  write_exponent('E', exponent)
}
$>FLOATS

$~FLOATS LET writefp(x, width, places) BE writeflt(x, width, places) $>FLOATS
