// The trace: each instruction, then the registers and the stack that it leaves.
// A bar marks the base of each frame but the first.

SECTION "trace"

GET "pcode.h"

MANIFEST { Most_cells_shown = 400 }

LET writeregisters() BE writef(" %i5 %i4 %i4", pc, bp, sp)

LET traceheading() BE
{ writes("                      pc   bp   sp  stack*n")
  writet("Initial values", 18)
  writeregisters()
  newline()
}

// Writes the cells from `lowest` to `highest`, of which those from `frame` up
// are one frame. The program may have damaged the links, so they are followed
// only while they lead downwards.
LET writeframes(lowest, highest, frame) BE
{ LET from = lowest
  IF lowest < frame <= highest DO
  { LET link = frame + dynamiclink
    writeframes(lowest, frame - 1, link <= highest -> stack!link, 0)
    writes(" |")
    from := frame
  }
  FOR address = from TO highest DO writef(" %n", stack!address)
}

LET tracestep(address) BE
{ LET lowest = sp > Most_cells_shown -> sp - Most_cells_shown + 1, 1
  // Just after a call, the new frame lies wholly above the top.
  LET frame = bp = sp + 1 -> !cell(bp + dynamiclink), bp
  writeinstruction(address)
  writeregisters()
  IF sp > 0 DO wrch(' ')
  IF lowest > 1 DO writes(" ...")
  writeframes(lowest, sp, frame)
  newline()
}
