// Reading a decimal integer.
//
// The numberings differ over the character that ends it: a classic READN consumes it, while
// a modern readn leaves it to be read again, and says in result2 whether there was a number.

SECTION "readn"
GET "libhdr"
GET "host"

$~CLASSIC STATIC { terminator = 0 } $>CLASSIC

LET readn() = VALOF
{ LET magnitude, first = 0, ?
  first := rdch() REPEATWHILE first = ' ' | first = '*t' | first = '*n'
  UNLESS '0' <= first <= '9' DO first := skip_to_number(first)
  $~CLASSIC after_return := 0 $>CLASSIC

  { LET signed = first = '-' | first = '+'
    LET ch = signed -> rdch(), first
    WHILE '0' <= ch <= '9' $~CLASSIC & ch ~= after_return $>CLASSIC DO
      magnitude, ch := magnitude * 10 + ch - '0', rdch()
    IF ch = 0 DO refuse_utf16(ch)
    terminator := ch
    $~CLASSIC
    IF ch = after_return & ch > '*n' DO terminator := '*c'
    unrdch()
    result2 := signed | '0' <= first <= '9' -> 0, -1
    $>CLASSIC
  }
  RESULTIS first = '-' -> -magnitude, magnitude
}
