// Compiles a PL/0 program for Wirth's p-machine or for PM/0, and runs it.
// See docs/pl0.md.

SECTION "main"

GET "pl0.h"

LET help() BE
{ writes("Compiles a PL/0 program and runs it.*n*n")
  writes("Arguments: [OPTION]... [FILE]*n")
  writes("  --pm0         compile for PM/0, and not for Wirth's p-machine*n")
  writes("  --code        print the code, and do not run it*n")
  writes("  --trace       list the code, and trace it*n")
  writes("  --stores      print each value that is assigned, as Wirth's machine does*n")
  machinehelp()
}

// A program that came from standard input finds its own input after its period.
LET restofsource() = VALOF
{ LET stream = findinoutput("RAM:")
  LET previous = output()
  selectoutput(stream)
  UNTIL ch = endstreamch DO wrch(ch) <> advance()
  selectoutput(previous)
  rewindstream(stream)
  RESULTIS opentext(stream)
}

LET start() = VALOF
{ LET codeonly = takeflag("--code")
  LET tracing = takeflag("--trace")
  LET inputnamed = takemachineoptions()
  IF takeflag("--help") DO help() <> RESULTIS 0
  showstores := takeflag("--stores")
  forpm0 := takeflag("--pm0")
  TEST forpm0 THEN usepm0() ELSE usewirth()

  onlyfile(compile)
  IF codeonly DO writelisting() <> RESULTIS 0
  IF tracing DO writelisting() <> newline()
  IF fromstdin & ~inputnamed DO programinput := restofsource()
  run(tracing -> Trace_all, 0)
  RESULTIS 0
}
