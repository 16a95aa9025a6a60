// words: 32 36 64
// A selector packs its size, shift and offset as Cintcode does.
GET "libhdr"

LET start() = VALOF
{ writef("%x8*n", SLCT 4:8:1)
  RESULTIS 0
}
