// The numbers that strings spell.

SECTION "numerals"
GET "libhdr"
GET "host"

MANIFEST { not_a_digit = 99 }

LET digit_value(ch) = '0' <= ch <= '9' -> ch - '0',
                      'A' <= upper_case(ch) <= 'Z' -> upper_case(ch) - 'A' + 10,
                      not_a_digit

// Steps !index past the character if that is what the string has there.
LET accept(string, index, ch) = VALOF
{ UNLESS !index <= string%0 & upper_case(string%(!index)) = ch RESULTIS FALSE
  !index := !index + 1
  RESULTIS TRUE
}

LET read_radix(string, index) = VALOF
{ UNLESS accept(string, index, '#') RESULTIS 10
  IF accept(string, index, 'X') RESULTIS 16
  IF accept(string, index, 'B') RESULTIS 2
  accept(string, index, 'O')
  RESULTIS 8
}

// Takes a constant as BCPL spells it, with perhaps a sign, and leaves its value in result2.
LET string_to_number(string) = VALOF
{ LET index, magnitude, negative, radix = 1, 0, ?, ?
  result2 := 0
  IF string%0 = 0 RESULTIS FALSE
  IF string%0 = 3 & string%1 = '*'' & string%3 = '*'' DO
  { result2 := string%2
    RESULTIS TRUE
  }

  negative := accept(string, @index, '-')
  UNLESS negative DO accept(string, @index, '+')
  radix := read_radix(string, @index)
  FOR i = index TO string%0 UNLESS string%i = '_' DO
  { UNLESS digit_value(string%i) < radix RESULTIS FALSE
    magnitude := magnitude * radix + digit_value(string%i)
  }
  result2 := negative -> -magnitude, magnitude
  RESULTIS TRUE
}

// Ignores all but the decimal digits and a leading minus sign.
LET str2numb(string) = VALOF
{ LET magnitude = 0
  FOR i = 1 TO string%0 IF '0' <= string%i <= '9' DO magnitude := magnitude * 10 + string%i - '0'
  RESULTIS string%0 > 0 & string%1 = '-' -> -magnitude, magnitude
}
