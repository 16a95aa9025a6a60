// A vector as a row of bits, or of 16-bit numbers.

SECTION "bits"
GET "libhdr"
GET "host"

LET bit_mask(number) = 1 << (number MOD bitsperword)

LET testbit(number, v) = v!(number / bitsperword) & bit_mask(number)

LET setbit(number, v, state) = VALOF
{ LET cell, mask = v + number / bitsperword, bit_mask(number)
  LET previous = !cell & mask
  !cell := !cell - previous + (state -> mask, 0)
  RESULTIS previous
}

LET getword(v, index) = v%(2 * index + 1) << 8 | v%(2 * index)

LET putword(v, index, value) BE
{ v%(2 * index) := value
  v%(2 * index + 1) := value >> 8
}
