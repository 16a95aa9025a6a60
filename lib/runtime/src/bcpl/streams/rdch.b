// The routines through which all text is read.

SECTION "rdch"
GET "libhdr"
GET "host"

LET rdch() = VALOF
{ LET ch = host_readbyte(cis)
  $~CLASSIC WHILE ch = '*c' DO ch := host_readbyte(cis) $>CLASSIC
  RESULTIS ch
}

LET unrdch() = host_unreadbyte(cis)
