// Strings with one character to a word, and bytes by function call.

SECTION "pack"
GET "libhdr"
GET "host"

// The order of each copy lets the string and the vector be the same.

LET unpackstring(string, v) BE FOR i = string%0 TO 0 BY -1 DO v!i := string%i

LET pack_string(v, string) = VALOF
{ LET length = v!0 & maxstrlength
  LET last_word = length / bytesperword
  FOR i = 0 TO (last_word + 1) * bytesperword - 1 DO string%i := i > length -> 0, v!i
  UNLESS byte_bits = -1 FOR i = 0 TO last_word DO string!i := string!i & byte_bits
  RESULTIS last_word
}

LET packstring(v, string) = pack_string(v, string)

LET getbyte(v, index) = v%index

LET putbyte(v, index, byte) BE v%index := byte
