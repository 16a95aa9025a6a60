// What an editor may have put in a file of numbers, which would otherwise be taken for their end.

SECTION "encodings"
GET "libhdr"
GET "host"

// How far to look for the end of a number in UTF-16.
MANIFEST { most_ahead = 64 }

// Copies the next bytes of the selected stream, as many as are there already, and leaves them unread.
LET look_ahead(bytes, most) = VALOF
{ LET count = 0
  WHILE count < most & cis & host_ready(cis) DO
  { LET byte = host_readbyte(cis)
    IF byte < 0 DO { host_unreadbyte(cis); BREAK }
    bytes%count, count := byte, count + 1
  }
  FOR i = 1 TO count DO host_unreadbyte(cis)
  RESULTIS count
}

LET is_next(first, second) = VALOF
{ LET bytes = VEC 1
  LET count = look_ahead(bytes, second < 0 -> 1, 2)
  RESULTIS count > 0 & bytes%0 = first & (second < 0 | count = 2 & bytes%1 = second) -> TRUE, FALSE
}

// Whether every other byte is 0, as far as a space or the end of a line.
LET is_wide_text() = VALOF
{ LET bytes = VEC most_ahead / bytesperword
  FOR i = 0 TO look_ahead(bytes, most_ahead) - 1 BY 2 DO
  { IF i > 0 & bytes%(i - 1) ~= 0 | bytes%i = 0 BREAK
    IF bytes%i <= ' ' RESULTIS TRUE
  }
  RESULTIS FALSE
}

// Faults if the character just read shows the stream to be in UTF-16.
LET refuse_utf16(ch) BE
  IF ch = 0 & is_wide_text() | ch = #xFF & is_next(#xFE, -1) | ch = #xFE & is_next(#xFF, -1) DO
    host_fail("cannot read a number from %s, which is in UTF-16: save it as UTF-8",
              cis = host_standard(standard_input) -> "standard input", cis + scb_name)

// The first character, from ch on, that is neither layout nor the byte-order mark of UTF-8.
LET skip_to_number(ch) = VALOF
{ TEST ch = #xEF & is_next(#xBB, #xBF)
  THEN { rdch(); rdch() }
  ELSE UNLESS ch = ' ' | ch = '*t' | ch = '*n' | ch = '*c' DO
       { IF ch = 0 | ch >= #xFE DO refuse_utf16(ch)
         RESULTIS ch
       }
  ch := rdch()
} REPEAT
