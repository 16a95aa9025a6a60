// Declarations. An interned name points straight at its innermost declaration,
// and closing a block puts back the ones that the block had hidden.

SECTION "scope"

GET "pl0.h"

STATIC { latest }

LET openblock() BE
{ IF depth = Most_levels DO badline("procedures are nested more than %n deep", Most_levels)
  depth +:= 1
}

LET closeblock() BE
{ WHILE latest & latest!D_level = depth DO
  { LET declaration = latest
    declaration!D_name!Name_value := declaration!D_hidden
    latest := declaration!D_previous
    freevec(declaration)
  }
  depth -:= 1
}

// Declares the name that is the current symbol.
LET declare(kind, value) = VALOF
{ LET hidden = name!Name_value
  LET declaration = allocate(D_upb)
  IF hidden & hidden!D_level = depth DO
    complain(symbolline, "'%s' is already declared in this block", spelling)
  setvec(declaration, D_upb + 1, kind, depth, value, name, hidden, latest)
  name!Name_value := declaration
  latest := declaration
  RESULTIS declaration
}

LET kindname
: Constant  => "a constant"
: Variable  => "a variable"
: Procedure => "a procedure"

// The declaration of the current symbol, which should be of one of two kinds.
// After a mistake it gives a stand-in, so that parsing can go on.
LET lookup(kind, otherkind) = VALOF
{ LET declaration = name!Name_value
  UNLESS declaration DO
  { complain(symbolline, "'%s' is not declared", spelling)
    RESULTIS TABLE Variable, 0, 0
  }
  UNLESS declaration!D_kind = kind | declaration!D_kind = otherkind DO
    complain(symbolline, "'%s' is %s, not %s",
             spelling, kindname(declaration!D_kind), kindname(kind))
  RESULTIS declaration
}
