// Assembles and runs the p-code of the Pascal-P4 compiler. See docs/p4.md.

SECTION "main"

GET "p4.h"

MANIFEST { Usual_cells = 250_000; Most_cells = 10_000_000 }

LET help() BE
{ writes("Runs the p-code that the Pascal-P4 compiler writes.*n*n")
  writes("Arguments: [OPTION]... [FILE]*n")
  writes("  --trace       show each instruction, the registers and the top of the stack*n")
  writes("  --prd FILE    the file prd [what follows the p-code]*n")
  writes("  --prr FILE    the file prr [prr, if the program writes to it]*n")
  writef("  --store N     the cells for the stack and the heap [%n]*n", Usual_cells)
  runhelp()
}

LET start() = VALOF
{ LET prd, prr = takevalue("--prd"), takevalue("--prr")
  tracing := takeflag("--trace")
  usualsteps := 0  // real programs run for long
  IF takeflag("--help") DO help() <> RESULTIS 0
  require32bits()
  takerunoptions()
  newstore(takenumber("--store", Usual_cells, Most_cells))
  definemnemonics()
  defineoperations()
  definefileprocedures()
  onlyfile(assemble)
  translate()
  openfiles(prd, prr)
  run()
  closefiles()
  RESULTIS 0
}
