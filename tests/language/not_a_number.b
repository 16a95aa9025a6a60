// A constant that is not a number has the same bits whatever machine compiles it. They are those of
// x86-64: the first operand that is a NaN, made quiet, or else a negative quiet NaN.
// words: 32
GET "libhdr"

MANIFEST {
  infinity = #x7F800000
  quiet = #x7FC00001
  signalling = #x7F800002

  quotient = 0.0 #/ 0.0
  difference = infinity #- infinity
  product = infinity #* 0.0
  remainder = 1.0 #MOD 0.0
  from_left = quiet #+ 1.0
  from_right = 1.0 #* signalling
  from_both = quiet #- signalling
}

LET start() BE
{ writef("%x8 %x8 %x8 %x8*n", quotient, difference, product, remainder)
  writef("%x8 %x8 %x8*n", from_left, from_right, from_both)
}
