// Matching a word with the keywords of an rdargs format.

SECTION "keywords"
GET "libhdr"
GET "host"

// Whether the keyword that starts at keys%first is this word.
LET keyword_is(keys, length, first, word) = VALOF
{ LET after = first + word%0
  IF after > length + 1 RESULTIS FALSE
  FOR i = 1 TO word%0 DO
  { LET ch = keys%(first + i - 1)
    IF ch = ',' | ch = '=' | upper_case(ch) ~= upper_case(word%i) RESULTIS FALSE
  }
  IF after > length RESULTIS TRUE
  RESULTIS keys%after = ',' | keys%after = '=' | keys%after = '/'
}

// The number of the argument that has this keyword in keys%1 to keys%length, or -1.
LET find_key(keys, length, word) = VALOF
{ LET number = 0
  FOR i = 0 TO length DO
  { IF i > 0 & keys%i = ',' DO number := number + 1
    IF (i = 0 | keys%i = ',' | keys%i = '=') & keyword_is(keys, length, i + 1, word) RESULTIS number
  }
  RESULTIS -1
}

LET findarg(keys, word) = find_key(keys, keys%0, word)
