// Reads a stream as text, however it was saved. The reader sees UTF-8 with no
// byte-order mark, and '*n' for every kind of line end.
//
// Nothing is read before it is wanted, nor beyond the end of a line, so the
// stream may be a terminal.

SECTION "text"

GET "common.h"

MANIFEST
{ Text_stream = 0
  Text_unit       // the bytes in a code unit; 0 until the first read
  Text_bigendian
  Text_opening    // the first bytes, which were read to tell the encoding
  Text_opened = Text_opening + 4  // how many of those there are
  Text_used       // and how many have been passed on
  Text_queue      // the rest of a character's UTF-8, next byte lowest
  Text_partner    // the character that would be the second half of a line end
  Text_last
  Text_again      // whether the next read repeats the last
  Text_upb = Text_again

  None = -2
}

LET starttext(text, stream) = VALOF
{ clear_words(text, Text_upb + 1)
  text!Text_stream := stream
  text!Text_partner := None
  text!Text_last := endstreamch
  RESULTIS text
}

LET opentext(stream) = starttext(allocate(Text_upb), stream)

// Says whether the stream could go back to its start.
LET rewindtext(text) = VALOF
{ starttext(text, text!Text_stream)
  RESULTIS rewindstream(text!Text_stream)
}

LET streambyte(text) = VALOF
{ selectinput(text!Text_stream)
  RESULTIS binrdch()
}

LET setencoding(text, unit, bigendian, marklength) BE
  text!Text_unit, text!Text_bigendian, text!Text_used := unit, bigendian, marklength

LET detectencoding(text) BE
{ LET bytes = @text!Text_opening
  FOR i = 0 TO 3 DO bytes!i := None
  FOR i = 0 TO 3 DO
  { bytes!i := streambyte(text)
    text!Text_opened := i + 1
    IF bytes!i = '*n' | bytes!i = endstreamch BREAK
  }
  MATCH (bytes)
  : [#xEF, #xBB, #xBF] BE setencoding(text, 1, FALSE, 3)
  : [#xFF, #xFE, 0, 0] BE setencoding(text, 4, FALSE, 4)
  : [0, 0, #xFE, #xFF] BE setencoding(text, 4, TRUE, 4)
  : [#xFF, #xFE]       BE setencoding(text, 2, FALSE, 2)
  : [#xFE, #xFF]       BE setencoding(text, 2, TRUE, 2)
  : [>0, 0, >0, 0]     BE setencoding(text, 2, FALSE, 0)
  : [0, >0, 0, >0]     BE setencoding(text, 2, TRUE, 0)
  : ?                  BE setencoding(text, 1, FALSE, 0)
}

LET nextbyte(text) = VALOF
{ LET used = text!Text_used
  IF used = text!Text_opened RESULTIS streambyte(text)
  text!Text_used := used + 1
  RESULTIS text!(Text_opening + used)
}

LET nextunit(text) = VALOF
{ LET unit = 0
  FOR i = 0 TO text!Text_unit - 1 DO
  { LET byte = nextbyte(text)
    IF byte = endstreamch RESULTIS endstreamch
    unit := text!Text_bigendian -> unit << 8 | byte, byte << 8 * i | unit
  }
  RESULTIS unit
}

// The first byte of a character's UTF-8. The others are queued.
LET encode(text, code) = VALOF
{ LET following = code < #x800 -> 1, code < #x10000 -> 2, 3
  FOR i = 1 TO following DO
  { text!Text_queue := text!Text_queue << 8 | #x80 | code & #x3F
    code := code >> 6
  }
  RESULTIS (#xFF80 >> following | code) & #xFF
}

LET nextutf8(text) = VALOF
{ LET code = text!Text_queue & #xFF
  IF text!Text_unit = 1 RESULTIS nextbyte(text)
  IF code DO
  { text!Text_queue := text!Text_queue >> 8
    RESULTIS code
  }
  code := nextunit(text)
  IF code < #x80 RESULTIS code
  IF #xD800 <= code <= #xDBFF DO  // the first of a surrogate pair
    code := #x10000 + ((code & #x3FF) << 10) + (nextunit(text) & #x3FF)
  RESULTIS encode(text, code)
}

LET nextcharacter(text) = VALOF
{ LET byte = nextutf8(text)
  IF byte = text!Text_partner DO byte := nextutf8(text)
  text!Text_partner := byte = '*c' -> '*n', byte = '*n' -> '*c', None
  RESULTIS byte = '*c' -> '*n', byte
}

LET readtext(text) = VALOF
{ UNLESS text!Text_unit DO detectencoding(text)
  UNLESS text!Text_again DO text!Text_last := nextcharacter(text)
  text!Text_again := FALSE
  RESULTIS text!Text_last
}

// Reads into bytes%at onwards, but not bytes%limit, for as long as the characters are
// plain ones that readtext would only pass on, and gives the place after the last.
// It is much the faster way to read a lot. `also` is '*n' to read on through lines, or else ' '.
LET readplain(text, bytes, at, limit, also) = VALOF
{ LET first = at
  UNLESS text!Text_unit = 1 & text!Text_used = text!Text_opened & ~text!Text_again RESULTIS at
  IF text!Text_partner = also RESULTIS at
  selectinput(text!Text_stream)
  WHILE at < limit DO
  { LET byte = binrdch()
    UNLESS ' ' <= byte < 127 | byte = also DO unrdch() <> BREAK
    bytes%at := byte
    at +:= 1
  }
  IF at > first DO text!Text_partner := bytes%(at - 1) = '*n' -> '*c', None
  RESULTIS at
}

LET unreadtext(text) BE text!Text_again := TRUE
