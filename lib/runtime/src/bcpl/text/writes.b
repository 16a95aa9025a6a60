// Writing a string.

SECTION "writes"
GET "libhdr"
GET "host"

$~CLASSIC
// A good string is one for which `string + maxint < string_limit`, which tests both ends of memory
// at once. Until the size of memory has been asked for, none is.
STATIC { string_limit = minint }

// Only in a small word can a real address be negative.
LET checked_string(string, substitute) = VALOF
{ IF bitsperword < 32 RESULTIS string -> string, substitute
  string_limit := host_enquire(ask_memory_words) + maxint
  RESULTIS string + maxint < string_limit -> string, substitute
}
$>CLASSIC

LET writes(string) BE
{ $~CLASSIC
  UNLESS bitsperword < 32 -> string, string + maxint < string_limit DO
    string := checked_string(string, "##Bad string##")
  $>CLASSIC
  FOR i = 1 TO string%0 DO wrch(string%i)
}
