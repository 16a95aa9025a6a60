// Intcode has no names, and links only through the global vector. So each
// EXTERNAL is given a global, which holds the address of its cell.

SECTION "externals"

GET "translator.h"

MANIFEST
{ First_external = 1000
  Most_externals = 10_000
}

STATIC { count; names; defined; highestglobal }

LET checkroom() BE IF count > 0 & highestglobal >= First_external DO
  badline("a program with EXTERNALs must keep its globals below %n", First_external)

LET useglobal(number) = VALOF
{ IF number > highestglobal DO highestglobal := number <> checkroom()
  RESULTIS number
}

LET externalglobal(symbol) = VALOF
{ LET name = intern(symbol)
  UNLESS name!Name_value DO
  { UNLESS names DO names, defined := allocate(Most_externals), allocate(Most_externals)
    IF count = Most_externals DO badline("there are more than %n EXTERNALs", Most_externals)
    names!count := @name!Name_text
    name!Name_value := First_external + count
    count +:= 1
    checkroom()
  }
  RESULTIS name!Name_value
}

LET defineexternal(symbol, label) BE
{ LET number = externalglobal(symbol)
  IF defined!(number - First_external) DO badline("'%s' is defined twice", printable(symbol))
  defined!(number - First_external) := TRUE
  setglobal(number, label)
}

LET warnofexternals() BE FOR i = 0 TO count - 1 UNLESS defined!i DO
  report("warning", 0, 0, "none of these files defines '%s'", printable(names!i))
