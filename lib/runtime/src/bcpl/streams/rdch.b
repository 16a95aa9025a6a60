// The routines through which all text is read.

SECTION "rdch"
GET "libhdr"
GET "host"

// The character that last followed a skipped carriage return, where a number must end.
STATIC { after_return = 0 }

LET rdch() = VALOF
{ LET ch = host_readbyte(cis)
  $~CLASSIC WHILE ch = '*c' DO { ch := host_readbyte(cis); after_return := ch } $>CLASSIC
  RESULTIS ch
}

LET unrdch() = host_unreadbyte(cis)
