// Writes Intcode. The text is kept back until the whole input has proved good.
// Each section becomes a segment: its code, then its data, then a Z.

SECTION "output"

GET "translator.h"

MANIFEST { Line_width = 72 }

STATIC
{ code; data       // streams: all the text so far, and this section's data
  codecolumn; datacolumn
  renamed          // the Intcode label for each OCODE label, or 0
  highestrenamed
  labels           // how many this segment has
}

LET startoutput() BE
{ code, data := findinoutput("RAM:"), findinoutput("RAM:")
  renamed := allocate(Most_labels)
  reachable := FALSE
}

// Copies a stream to another, and closes it.
LET pour(from, to) BE
{ LET c = 0
  rewindstream(from)
  selectinput(from)
  selectoutput(to)
  c := rdch()
  UNTIL c = endstreamch DO wrch(c) <> c := rdch()
  endread()
}

LET finishoutput() BE pour(code, findoutput("**"))

// Labels are numbered afresh, to stay within the 500 of Richards' assembler if they can.
LET newlabel() = VALOF
{ IF labels = Most_labels DO badline("the section needs more than %n labels", Most_labels)
  labels +:= 1
  RESULTIS labels
}

LET labelfor(ocodelabel) = VALOF
{ UNLESS renamed!ocodelabel DO renamed!ocodelabel := newlabel()
  IF ocodelabel > highestrenamed DO highestrenamed := ocodelabel
  RESULTIS renamed!ocodelabel
}

LET digits(n) = -10 < n < 10 -> 1, 1 + digits(n / 10)

// `column` points to the length of the stream's last line.
LET statement(stream, column, prefix, number) BE
{ LET size = prefix%0 + (number < 0 -> 1, 0) + digits(number)
  selectoutput(stream)
  IF !column + 1 + size > Line_width DO newline() <> !column := 0
  IF !column > 0 DO wrch(' ') <> !column +:= 1
  writef("%s%n", prefix, number)
  !column +:= size
}

LET endline(stream, column) BE
{ selectoutput(stream)
  IF !column > 0 DO newline()
  !column := 0
}

LET gen(letter, mode, value) BE IF reachable DO
{ LET prefix = VEC 1
  LET size = 1
  prefix%1 := letter
  IF mode >= Indirect DO size +:= 1 <> prefix%size := 'I'
  UNLESS mode MOD Indirect = Number DO size +:= 1 <> prefix%size := "PGL"%(mode MOD Indirect)
  prefix%0 := size
  statement(code, @codecolumn, prefix, value)
}

LET genx(operation) BE gen('X', Number, operation)

// An instruction that control does not come back from.
LET genend(letter, mode, value) BE
{ gen(letter, mode, value)
  reachable := FALSE
}

LET setlabel(label) BE
{ statement(code, @codecolumn, "", label)
  reachable := TRUE
}

LET genentry(label, name) BE
{ endline(code, @codecolumn)
  writef("/ %s*n$", printable(name))
  codecolumn := 1
  setlabel(label)
}

// `prefix` is "D", "DL" or "C", or "" for a label.
LET datum(prefix, value) BE statement(data, @datacolumn, prefix, value)

LET stringdata(label, text) BE
{ datum("", label)
  FOR i = 0 TO text%0 DO datum("C", text%i)
}

LET setglobal(number, label) BE
{ endline(data, @datacolumn)
  writef("G%nL%n*n", number, label)
}

LET endsection() BE
{ endline(code, @codecolumn)
  endline(data, @datacolumn)
  pour(data, code)
  writes("Z*n")
  data := findinoutput("RAM:")
  clear_words(renamed, highestrenamed + 1)
  labels, highestrenamed, reachable := 0, 0, FALSE
}
