// words: 32
// A modern float literal is rounded at every step, so these are not all the nearest floats.
GET "libhdr"

LET start() = VALOF
{ writef("%x8 %x8 %x8*n", 1.1, 1234.56789, 3.0e38)
  writef("%x8 %x8*n", 1.23456789012345678e-20, 3.14159265358979323846)
  RESULTIS 0
}
