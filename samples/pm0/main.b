// Lists a PM/0 program, and runs it with a trace. See docs/pm0.md.
// The machine itself is ../pcode/pm0.b, which the PL/0 compiler uses too.

SECTION "main"

GET "../pcode/pcode.h"

MANIFEST { Usual_trace = 10_000 }

LET help() BE
{ writes("Lists and traces a PM/0 program of numbers or mnemonics.*n*n")
  writes("Arguments: [OPTION]... [FILE]*n")
  writes("  --quiet       show only what the program writes*n")
  writef("  --trace       trace beyond the first %n instructions*n", Usual_trace)
  machinehelp()
}

LET start() = VALOF
{ LET quiet = takeflag("--quiet")
  LET traced = takeflag("--trace") -> Trace_all, quiet -> 0, Usual_trace
  IF takeflag("--help") DO help() <> RESULTIS 0
  takemachineoptions()
  usepm0()
  onlyfile(assemble)
  UNLESS quiet DO writelisting() <> newline()
  run(traced)
  RESULTIS 0
}
