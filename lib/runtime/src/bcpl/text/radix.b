// Writing the low digits of a word in binary, octal and hexadecimal.

SECTION "radix"
GET "libhdr"
GET "host"

LET write_digits(n, count, digit_bits) BE
{ IF count < 1 DO count := 1
  FOR place = count - 1 TO 0 BY -1 DO
  { LET digit = (n >> place * digit_bits) & ((1 << digit_bits) - 1)
    wrch(digit < 10 -> '0' + digit, 'A' - 10 + digit)
  }
}

LET writebin(n, count) BE write_digits(n, count, 1)

LET writeoct(n, count) BE write_digits(n, count, 3)

LET writehex(n, count) BE write_digits(n, count, 4)
