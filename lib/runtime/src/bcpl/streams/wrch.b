// The routine through which all text is written, so that a program that replaces it sees it all.

SECTION "wrch"
GET "libhdr"
GET "host"

LET wrch(ch) = VALOF
{ $<OWN_STREAMS RESULTIS host_writebyte(cos, ch) $>OWN_STREAMS
  $~OWN_STREAMS
  host_writebyte(cos, ch)
  RESULTIS TRUE // A write that fails is a fault.
  $>OWN_STREAMS
}
