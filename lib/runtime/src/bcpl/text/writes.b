// Writing a string.

SECTION "writes"
GET "libhdr"
GET "host"

LET writes(string) BE
{ $~CLASSIC
  // Only in a small word can a real address be negative.
  IF string = 0 | string < 0 & bitsperword >= 32 DO string := "##Bad string##"
  $>CLASSIC
  FOR i = 1 TO string%0 DO wrch(string%i)
}
