// Runs an object file on the Virtual Machine for Quadruples. See docs/vmq.md.

SECTION "main"

GET "vmq.h"

LET help() BE
{ writes("Runs a vmq object file.*n*n")
  writes("Arguments: [OPTION]... [FILE]*n")
  writes("  --trace       trace from the start, as if the first quad had an x*n")
  writes("  --zero        make memory that the file gives no value start as zeros*n")
  runhelp()
}

LET start() = VALOF
{ LET tracing = takeflag("--trace")
  LET zeroed = takeflag("--zero")
  IF takeflag("--help") DO help() <> RESULTIS 0
  require32bits()
  takerunoptions()
  newmemory()
  onlyfile(load)
  UNLESS zeroed DO fillunset()
  run(tracing)
  RESULTIS 0
}
