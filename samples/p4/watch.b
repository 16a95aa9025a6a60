// What is done before each instruction if the run is traced or its length is limited.
//
// The trace shows the instruction, and the registers and the working stack that it
// finds. It goes to standard error, since standard output is the program's.

SECTION "watch"

GET "p4.h"

MANIFEST { Most_cells_shown = 8; Instruction_width = 24 }

STATIC { stream; allowed }

// The instruction as it was written, less the spaces that align its operands.
LET writeinstruction(text) BE
{ LET width, quoted = 0, FALSE
  FOR i = 1 TO text%0 DO
  { IF text%i = '*'' DO quoted := TRUE
    IF text%i = ' ' & i > 1 & text%(i - 1) = ' ' & ~quoted LOOP
    wrch(text%i)
    width +:= 1
  }
  FOR i = width + 1 TO Instruction_width - 1 DO wrch(' ')
}

// A cell has no type. One that is too big for 32 bits is probably a real or a set.
LET writecell(cell) BE
  TEST issmall(cell) THEN writef(" %n", cell!Low) ELSE writef(" #%x8%x8", cell!High, cell!Low)

LET trace(mp, sp, cells) BE
{ LET previous = output()
  LET shown = cells > Most_cells_shown -> Most_cells_shown, cells
  deplete(previous)
  UNLESS stream DO
  { stream := findoutput("/dev/stderr")
    selectoutput(stream)
    writes(" line  instruction                 sp     mp     ep     np  stack*n")
  }
  selectoutput(stream)
  writef("%i5  ", current!I_line)
  writeinstruction(printable(current!I_text))
  writef(" %i6 %i6 %i6 %i6", (sp - store) / Cell, (mp - store) / Cell, ep, np)
  IF cells > 0 DO writes(cells > shown -> "  ...", " ")
  FOR i = shown - 1 TO 0 BY -1 DO writecell(sp - Cell * i)
  newline()
  deplete(stream)
  selectoutput(previous)
}

// The working stack has so many `cells`, and ends just before `free`.
LET watch(mp, free, cells) BE
{ IF allowed = 0 DO allowed := moresteps()
  allowed -:= 1
  IF tracing DO trace(mp, free - Cell, cells)
}
