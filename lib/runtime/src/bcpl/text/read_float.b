// Reading a floating-point number: a sign, digits with perhaps a point among them, and an exponent.

SECTION "read_float"
GET "libhdr"
GET "host"

// Digits past this many cannot change the float, and would overflow the word.
MANIFEST { most_digits = ON64 -> 17, 9; exponent_bound = 1000 }

// Each of these takes the address of the variable that holds the character last read.

LET read_sign(ch) = VALOF
{ LET sign = !ch = '-' -> -1, 1
  IF !ch = '-' | !ch = '+' DO !ch := rdch()
  RESULTIS sign
}

LET is_digit(ch) = VALOF
{ WHILE !ch = '_' DO !ch := rdch()
  RESULTIS '0' <= !ch <= '9' & !ch ~= after_return -> TRUE, FALSE
}

LET read_exponent(ch) = VALOF
{ LET sign, magnitude = ?, 0
  UNLESS !ch = 'e' | !ch = 'E' RESULTIS 0
  !ch := rdch()
  sign := read_sign(ch)
  WHILE is_digit(ch) DO
  { IF magnitude < exponent_bound DO magnitude := magnitude * 10 + !ch - '0'
    !ch := rdch()
  }
  RESULTIS sign * magnitude
}

LET read_float() = VALOF
{ LET ch, sign, digits, kept, power, points, any = ?, ?, 0, 0, 0, 0, FALSE
  ch := skip_to_number(rdch()) REPEATWHILE ch = '*p'
  after_return := 0
  sign := read_sign(@ch)

  WHILE is_digit(@ch) | ch = '.' & ch ~= after_return DO
  { TEST ch = '.'
    THEN points := points + 1
    ELSE { any := TRUE
           IF points > 0 DO power := power - 1
           TEST kept < most_digits THEN digits := digits * 10 + ch - '0' ELSE power := power + 1
           IF digits > 0 DO kept := kept + 1
         }
    ch := rdch()
  }
  power := power + read_exponent(@ch)
  IF ch = 0 DO refuse_utf16(ch)
  unrdch()

  result2 := any & points <= 1 -> 0, -1
  RESULTIS result2 = 0 -> host_maths(fl_mk, sign * digits, power, 0), 0
}

LET readflt() = read_float()
