LET show(word) BE
{ FOR shift = wordbits - 4 TO 0 BY -4 DO
  { LET digit = (word >> shift) & 15
    wrch(digit + (digit < 10 -> 48, 55))
  }
  wrch('*n')
}
