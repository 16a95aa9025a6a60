// The file being read. It is held whole, and seen through `ch`, the current
// character, which is on line number `line`.
//
// A reader that finds a mistake calls badline, which reports it and abandons
// that line, so that one run reports every bad line.

SECTION "source"

GET "common.h"

MANIFEST
{ Most_bytes = 16 * 1024 * 1024
  Most_errors = 20
  Control_z = 26
}

STATIC
{ sourcename; fromstdin; ch; line
  bytes; length; position  // a zero follows the bytes, which ends any scan of them
  errors; finished
  recoverylevel; recoverylabel
}

LET isdigit(c) = '0' <= c <= '9'

LET isletter(c) = 'a' <= c <= 'z' | 'A' <= c <= 'Z'

LET isspace(c) = c = ' ' | c = '*t' | c = '*p'

// The character `n` places after `ch`.
LET peek(n) = position + n < length -> bytes%(position + n), endstreamch

// The newline that ends a file starts no further line.
LET advance() = VALOF
{ position +:= 1
  IF position >= length DO ch := endstreamch <> RESULTIS ch
  IF ch = '*n' DO line +:= 1
  ch := bytes%position
  RESULTIS ch
}

// Moves to a later place on the same line.
LET moveto(at) BE position, ch := at, at < length -> bytes%at, endstreamch

LET append(byte) BE
{ IF length = Most_bytes DO
    quit(Status_bad_input, "%s is longer than %n bytes", printable(sourcename), Most_bytes)
  bytes%length := byte
  length +:= 1
  // Files that were joined together may each have had a byte-order mark.
  IF byte = #xBF & length >= 3 & bytes%(length - 2) = #xBB & bytes%(length - 3) = #xEF DO
    length -:= 3
}

LET readall(stream) BE
{ LET text = opentext(stream)
  LET byte = readtext(text)
  length := 0
  UNTIL byte = endstreamch DO
  { append(byte)
    length := readplain(text, bytes, length, Most_bytes, '*n')
    byte := readtext(text)
  }
  WHILE length > 0 & (bytes%(length - 1) = 0 | bytes%(length - 1) = Control_z) DO length -:= 1
  bytes%length := 0
  freevec(text)
}

// The name "-" stands for standard input.
LET loadsource(name) BE
{ LET stream = 0
  fromstdin := compstring(name, "-") = 0
  sourcename := fromstdin -> "<stdin>", name
  stream := findinput(fromstdin -> "**", name)
  UNLESS stream DO quit(Status_bad_input, "cannot read %s", printable(name))
  UNLESS bytes DO bytes := obtain(Most_bytes / bytesperword)
  readall(stream)
  endstream(stream)
  position, line := 0, 1
  ch := peek(0)
}

LET stopifbad() BE IF errors > 0 DO stop(Status_bad_input)

LET complain(number, format, a, b, c) BE
{ report("error", sourcename, number, format, a, b, c)
  errors +:= 1
  IF errors = Most_errors DO quit(Status_bad_input, "too many errors")
}

// Does not return. Outside eachline it ends the program.
LET badline(format, a, b, c) BE
{ complain(line, format, a, b, c)
  UNLESS recoverylevel DO stopifbad()
  longjump(recoverylevel, recoverylabel)
}

LET atlineend() = ch = '*n' | ch = endstreamch

// Listings that are set in columns are mostly spaces, so a run of them is passed at once.
LET skipspaces() BE WHILE ch <= ' ' & isspace(ch) DO
{ LET at = position + 1
  WHILE bytes%at = ' ' DO at +:= 1
  moveto(at)
}

// Stops at the end of the line, before its newline.
LET skipline() BE UNTIL atlineend() DO advance()

// Calls `readline` at the start of each line, and skips whatever it leaves.
LET eachline(readline) BE
{ recoverylevel, recoverylabel, finished := level(), abandoned, FALSE
  UNTIL finished | ch = endstreamch DO
  { readline()
abandoned:
    UNLESS ch = '*n' DO skipline()
    advance()
  }
  recoverylevel := 0
}

// Makes the present line the last that eachline reads.
LET lastline() BE finished := TRUE

// Describes `ch` for a message.
LET showch() = VALOF
{ LET quoted = "'?'"
  IF atlineend() RESULTIS "the end of the line"
  IF isspace(ch) RESULTIS "a space"
  IF ch > 127 RESULTIS "a character that is not ASCII"
  UNLESS ' ' < ch < 127 RESULTIS "a control character"
  quoted%2 := ch
  RESULTIS quoted
}

// Reads letters, digits and underscores into the string `word`.
LET readword(word) BE
{ LET size = 0
  WHILE isletter(ch) | isdigit(ch) | ch = '_' DO
  { IF size = 255 DO badline("a word is longer than 255 characters")
    size +:= 1
    word%size := ch
    advance()
  }
  word%0 := size
}

// The signed decimal number that starts with `c`. `next()` gives each further
// character, up to and including the first that is not part of the number.
LET parseinteger(c, next) = VALOF
{ LET negative = c = '-'
  LET outcome = Number_missing
  LET sum = 0  // kept negative, because minint has no positive twin
  IF c = '-' | c = '+' DO c := next()
  IF isdigit(c) DO outcome := Number_ok
  WHILE isdigit(c) DO
  { IF sum < (minint + (c - '0')) / 10 DO outcome := Number_too_big
    sum := 10 * sum - (c - '0')
    c := next()
  }
  IF sum = minint & ~negative DO outcome := Number_too_big
  result2 := outcome
  RESULTIS negative -> sum, -sum
}

// Reads as many small letters as fit in a word, and gives them with the first lowest.
LET readletters() = VALOF
{ LET at, letters = position, 0
  FOR shift = 0 TO 8 * (bytesperword - 1) BY 8 DO
  { LET c = bytes%at
    UNLESS 'a' <= c <= 'z' BREAK
    letters, at := letters | c << shift, at + 1
  }
  moveto(at)
  RESULTIS letters
}

// Reads any spaces and a number of up to nine digits, with no sign. If there is none, this
// reads nothing and gives -1. It is a quick first try, before readinteger.
LET readdigits() = VALOF
{ LET first, at, sum = position, 0, 0
  WHILE bytes%first = ' ' DO first +:= 1
  at := first
  WHILE '0' <= bytes%at <= '9' DO sum, at := 10 * sum + bytes%at - '0', at + 1
  UNLESS 0 < at - first <= 9 RESULTIS -1
  moveto(at)
  RESULTIS sum
}

// Reads a number of the source, stepping through it with `next`. A message
// about it calls it `what`.
LET readinteger(what, least, most, next) = VALOF
{ LET number = parseinteger(ch, next)
  IF result2 = Number_missing DO badline("expected %s, found %s", what, showch())
  UNLESS result2 = Number_ok & least <= number <= most DO
    badline("%s must be from %n to %n", what, least, most)
  RESULTIS number
}
