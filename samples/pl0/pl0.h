// The PL/0 compiler. It makes one pass: the parser pulls symbols from the
// scanner, and generates code as it recognises each construct.

GET "../pcode/pcode.h"

MANIFEST
{ // Symbols. The reserved words are in the order of the scanner's list.
  S_begin = 0; S_call; S_const; S_do; S_end; S_if; S_odd; S_procedure
  S_then; S_var; S_while
  S_name; S_number
  S_plus; S_minus; S_times; S_slash
  S_eql; S_neq; S_lss; S_leq; S_gtr; S_geq
  S_lparen; S_rparen; S_comma; S_semicolon; S_period; S_becomes
  S_query; S_shriek; S_eof

  // A declaration.
  D_kind = 0
  D_level     // how deep its block is nested
  D_value     // a constant's value, a variable's offset, a procedure's address
  D_name
  D_hidden    // the declaration of the same name that this one hides
  D_previous  // the one made before it
  D_upb = D_previous

  Constant = 1; Variable; Procedure
}

GLOBAL
{ // scanner.b
  symbol: First_free_global
  symbolline
  lastline    // the line of the symbol before
  spelling    // the symbol as it was written
  number      // the value of an S_number
  name        // the interned name of an S_name
  nextsymbol

  // scope.b
  depth; openblock; closeblock; declare; lookup

  // generator.b
  forpm0; generate; genoperator; genread; genwrite; genhalt; patch

  // parser.b
  compile
}
