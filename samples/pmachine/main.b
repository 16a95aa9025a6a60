// Runs a program on Wirth's p-machine. See docs/pl0.md.
// The machine itself is ../pcode/wirth.b, which the PL/0 compiler uses too.

SECTION "main"

GET "../pcode/pcode.h"

LET help() BE
{ writes("Runs a program on Wirth's p-machine, which prints each value that it stores.*n*n")
  writes("Arguments: [OPTION]... [FILE]*n")
  writes("  --quiet       show only what the program writes*n")
  writes("  --trace       list the program, and trace it*n")
  machinehelp()
}

LET start() = VALOF
{ LET quiet = takeflag("--quiet")
  LET tracing = takeflag("--trace")
  IF takeflag("--help") DO help() <> RESULTIS 0
  takemachineoptions()
  showstores := ~quiet
  usewirth()
  onlyfile(assemble)
  IF tracing DO writelisting() <> newline()
  UNLESS quiet DO writes(" start pl/0*n")
  run(tracing -> Trace_all, 0)
  UNLESS quiet DO writes(" end pl/0*n")
  RESULTIS 0
}
