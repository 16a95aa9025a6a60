// The heap, which the host manages.

SECTION "getvec"
GET "libhdr"
GET "host"

LET getvec(upb) = VALOF
{ // In a small word, a vector of over half the memory has a bound that looks negative.
  $~CLASSIC IF upb < 0 & bitsperword >= 32 DO host_fail("getvec(%n) has a negative bound", upb)
  $>CLASSIC
  RESULTIS host_getvec(upb)
}

LET freevec(v) BE host_freevec(v)
