// words: 32 64
// readflt, with exponents and with what is not a number.
GET "libhdr"

LET start() = VALOF
{ FOR i = 1 TO 9 DO
  { LET x = readflt()
    LET failure = result2
    writef("%10.4f %i2 %c*n", x, failure, rdch())
  }
  RESULTIS 0
}
