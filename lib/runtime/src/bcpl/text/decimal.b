// Writing integers in decimal.

SECTION "decimal"
GET "libhdr"
GET "host"

MANIFEST { most_digits = bitsperword * 3 / 10 + 1 }

// Writes the digits of n, right-justified with `fill`, after a minus sign if `negative`.
LET write_decimal(n, width, fill, negative) BE
{ LET digits = VEC most_digits
  LET count = 0
  // The work is done below zero, where there is room for minint.
  IF n > 0 DO n := -n
  { LET tens = n / 10
    count := count + 1
    digits!count := '0' + tens * 10 - n
    n := tens
  } REPEATWHILE n

  IF negative DO
  { width := width - 1
    IF fill = '0' DO wrch('-')
  }
  FOR column = count + 1 TO width DO wrch(fill)
  IF negative & fill = ' ' DO wrch('-')
  FOR i = count TO 1 BY -1 DO wrch(digits!i)
}

LET writed(n, width) BE write_decimal(n, width, ' ', n < 0)

LET writen(n) BE writed(n, 0)
