// Writing a string.

SECTION "writes"
GET "libhdr"
GET "host"

$~CLASSIC
// The first address beyond memory, or 0 until it has been asked for.
STATIC { memory_top = 0 }

// Only in a small word can a real address be negative.
LET checked_string(string, substitute) = VALOF
{ IF bitsperword < 32 RESULTIS string -> string, substitute
  memory_top := host_enquire(ask_memory_words)
  IF memory_top <= 0 DO memory_top := maxint
  RESULTIS 0 < string < memory_top -> string, substitute
}
$>CLASSIC

LET writes(string) BE
{ $~CLASSIC
  UNLESS bitsperword < 32 -> string, 0 < string < memory_top DO
    string := checked_string(string, "##Bad string##")
  $>CLASSIC
  FOR i = 1 TO string%0 DO wrch(string%i)
}
