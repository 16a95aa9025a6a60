// This program asks how large a word is. Choose another size above,
// and run it again: the machine can have any from 16 to 64 bits.

GET "libhdr"

LET start() = VALOF
{ LET n, factorial = 1, 1
  writef("A word has %n bits, and holds up to %n.*n", bitsperword, maxint)
  WHILE factorial <= maxint / (n + 1) DO
  { n := n + 1
    factorial := factorial * n
  }
  writef("The largest factorial that fits is %n! = %n.*n", n, factorial)
  RESULTIS 0
}
