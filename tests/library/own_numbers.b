// A header with its own numbers, in which each is another routine's under either numbering.
GLOBAL
{ start: 1; stop: 2; result2: 10; writef: 41; wrch: 94; writes: 76; newline: 14; muldiv: 60
  String.To.Number: 85; writet: 86; cos: 62; selectoutput: 63; findoutput: 68

  // The program's own, at numbers that the library has for what writef calls.
  first: 13; second: 89; third: 12
}

STATIC { plain = 0 }

LET doubled(ch) BE { plain(ch); plain(ch) }

LET bracketed(string, width) BE { wrch('['); writes(string); wrch(']') }

LET start() BE
{ first, second, third := 1, 2, 3
  writef("%n %s %i3*n", muldiv(1000, 100, 300), "and", result2)
  String.To.Number("#x10")
  writef("%n %n %n %n*n", result2, first, second, third)

  plain, wrch := wrch, doubled
  writef("%s%n", "ab", 12)
  wrch := plain
  newline()

  writet("a", 3)
  writet := bracketed
  writef("%t5*n", "b")

  { LET screen = cos
    selectoutput(findoutput("NIL:"))
    writes("lost")
    cos := screen
    writes("back*n")
  }
}
