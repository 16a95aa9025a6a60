// Reads the operands of OCODE as `bcplc --emit ocode` writes it, and checks that
// each label that a section uses is defined once.

SECTION "reader"

GET "translator.h"

STATIC
{ definedon; usedon  // for each label, a line of this section, or 0
  highest
}

LET number(least, most) = VALOF
{ skipspaces()
  RESULTIS readinteger("an operand", least, most, advance)
}

LET constant() = number(minint, maxint)

LET cellnumber() = number(0, Most_cells)

LET word(text) BE
{ skipspaces()
  readword(text)
  IF text%0 = 0 DO badline("expected a mnemonic, found %s", showch())
}

LET pass(wanted, what) BE
{ skipspaces()
  UNLESS capitalch(ch) = wanted DO badline("expected %s, found %s", what, showch())
  advance()
}

LET ocodelabel() = VALOF
{ LET n = 0
  UNLESS usedon DO usedon, definedon := allocate(Most_labels), allocate(Most_labels)
  pass('L', "a label")
  n := readinteger("a label's number", 0, Most_labels, advance)
  IF n > highest DO highest := n
  RESULTIS n
}

// These two read a label, and give the Intcode label that stands for it.
LET usedlabel() = VALOF
{ LET n = ocodelabel()
  UNLESS usedon!n DO usedon!n := line
  RESULTIS labelfor(n)
}

LET definedlabel() = VALOF
{ LET n = ocodelabel()
  IF definedon!n DO badline("L%n is already defined on line %n", n, definedon!n)
  definedon!n := line
  RESULTIS labelfor(n)
}

LET checklabels() BE IF usedon DO
{ FOR n = 0 TO highest DO
  { IF usedon!n & ~definedon!n DO complain(usedon!n, "L%n is not defined in this section", n)
    usedon!n, definedon!n := 0, 0
  }
  highest := 0
}

LET hexdigit() = VALOF
{ LET c = capitalch(advance())
  UNLESS isdigit(c) | 'A' <= c <= 'F' DO badline("expected a hexadecimal digit, found %s", showch())
  RESULTIS isdigit(c) -> c - '0', c - 'A' + 10
}

// Leaves `ch` at the last character of the escape.
LET escape() = MATCH (capitalch(advance()))
: 'N'        => '*n'
: '**' | '"' => ch
: 'X'        => 16 * hexdigit() + hexdigit()
: ?          => badline("a string has ** before %s", showch())

// A length, and then that many characters in quotes.
LET string(text) BE
{ text%0 := number(0, 255)
  pass('"', "a string")
  FOR i = 1 TO text%0 DO
  { IF atlineend() | ch = '"' DO badline("the string is shorter than its length")
    text%i := ch = '**' -> escape(), ch
    advance()
  }
  UNLESS ch = '"' DO badline("the string is longer than its length")
  advance()
}
