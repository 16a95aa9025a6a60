// Translates files of OCODE into one Intcode program. See docs/intcode.md.

SECTION "main"

GET "translator.h"

LET help() BE
{ writes("Translates OCODE to Intcode, on standard output.*n*n")
  writes("Arguments: [FILE]...*n")
  writes("Make each file with `bcplc --emit ocode --library classic`.*n")
}

LET start() = VALOF
{ IF takeflag("--help") DO help() <> RESULTIS 0
  startoutput()
  startstack()
  eachfile(translate)
  warnofexternals()
  finishoutput()
  RESULTIS 0
}
