// A game that reads what you type. Answer in the Output pane.

GET "libhdr"

LET start() = VALOF
{ LET low, high, tries = 1, 100, 0
  writes("Think of a number from 1 to 100.*n")
  writes("Answer h for higher, l for lower, or y for yes.*n")

  WHILE low <= high DO
  { LET guess = (low + high) / 2
    tries := tries + 1
    writef("Is it %n? ", guess)
    SWITCHON answer() INTO
    { CASE 'H': low := guess + 1;  ENDCASE
      CASE 'L': high := guess - 1; ENDCASE
      CASE 'Y': writef("I found it at guess %n.*n", tries)
      CASE endstreamch: RESULTIS 0
      DEFAULT:  writes("Please answer h, l or y.*n")
                tries := tries - 1
    }
  }
  writes("There is no such number!*n")
  RESULTIS 0
}

// The first character of the next line, as a capital.
AND answer() = VALOF
{ LET first = rdch()
  LET ch = first
  UNTIL ch = '*n' | ch = endstreamch DO ch := rdch()
  RESULTIS capitalch(first)
}
