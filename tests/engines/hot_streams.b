// Compiled code passes bytes straight to and from the streams' buffers, while streams come and go.

GET "libhdr"

MANIFEST { rounds = 30; length = 5000 }

LET letter(round, i) = 'a' + (round + i MOD 31 * 7) MOD 26

LET start() = VALOF
{ LET console, file = output(), findoutput("long")
  LET spares = VEC rounds
  LET wrong, ends = 0, 0
  selectoutput(file)
  FOR round = 1 TO rounds DO FOR i = 1 TO length DO
  { wrch(letter(round, i))
    // The table of streams grows, and moves, in the middle of a run of bytes.
    IF i = 77 DO spares!round := findinput("long")
  }
  endwrite()

  selectoutput(console)
  selectinput(findinput("long"))
  FOR round = 1 TO rounds DO FOR i = 1 TO length DO
  { UNLESS rdch() = letter(round, i) DO wrong := wrong + 1
    IF i MOD 1000 = 0 DO { unrdch(); UNLESS rdch() = letter(round, i) DO wrong := wrong + 1 }
    IF i = 99 DO endstream(spares!round)
  }
  FOR i = 1 TO 3 DO IF rdch() = endstreamch DO ends := ends + 1
  writef("%n wrong, %n ends*n", wrong, ends)
  RESULTIS 0
}
