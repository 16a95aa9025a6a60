// Assembles files of Intcode, in order, and runs them as one program.
// See docs/intcode.md.

SECTION "main"

GET "intcode.h"

LET help() BE
{ writes("Assembles and runs Intcode.*n*n")
  writes("Arguments: [OPTION]... [FILE]...*n")
  writes("  --size        print the size on a 16-bit machine, and do not run*n")
  writes("  --trace       show each instruction, with the registers that it finds*n")
  runhelp()
}

LET start() = VALOF
{ LET sizeonly = takeflag("--size")
  LET tracing = takeflag("--trace")
  IF takeflag("--help") DO help() <> RESULTIS 0
  require32bits()
  takerunoptions()
  newstore()
  eachfile(assemble)
  IF sizeonly DO writesizes() <> RESULTIS 0
  openstreams()
  addlibrary()
  run(tracing)
}
