// A recursive-descent parser, with one procedure for each rule of the grammar.
// A misused name is reported and parsing goes on; a syntax error ends it.

SECTION "parser"

GET "pl0.h"

MANIFEST { Most_nesting = 10_000 }

STATIC { nesting }

LET expected(what) BE
{ TEST symbol = S_eof
  THEN complain(lastline, "expected %s, found the end of the text", what)
  ELSE TEST symbol = S_number
  THEN complain(symbolline, "expected %s, found the number %n", what, number)
  ELSE complain(symbolline, "expected %s, found '%s'", what, spelling)
  stopifbad()
}

LET accept(wanted) = VALOF
{ UNLESS symbol = wanted RESULTIS FALSE
  nextsymbol()
  RESULTIS TRUE
}

LET expect(wanted, what) BE UNLESS accept(wanted) DO expected(what)

// Words that Wirth's PL/0 lacks are not reserved: a declaration hides them.
LET acceptword(words) =
  symbol = S_name & name!Name_value = 0 & findarg(words, spelling) >= 0 -> accept(S_name), FALSE

LET nested(rule) BE
{ IF nesting = Most_nesting DO badline("this is nested more than %n deep", Most_nesting)
  nesting +:= 1
  rule()
  nesting -:= 1
}

LET usedname(kind, otherkind) = VALOF
{ LET declaration = symbol = S_name -> lookup(kind, otherkind), expected("a name")
  nextsymbol()
  RESULTIS declaration
}

LET newname(kind, value) = VALOF
{ LET declaration = symbol = S_name -> declare(kind, value), expected("a name")
  nextsymbol()
  RESULTIS declaration
}

LET genaccess(f, declaration) BE generate(f, depth - declaration!D_level, declaration!D_value)

// factor = name | number | "(" expression ")"
LET factor() BE
  TEST symbol = S_name
  THEN { LET declaration = usedname(Variable, Constant)
         TEST declaration!D_kind = Constant
         THEN generate(F_lit, 0, declaration!D_value)
         ELSE genaccess(F_lod, declaration)
       }
  ELSE TEST symbol = S_number
  THEN { LET value = number
         nextsymbol()
         generate(F_lit, 0, value)
       }
  ELSE { expect(S_lparen, "a name, a number or '('")
         nested(expression)
         expect(S_rparen, "')'")
       }

// Reads the operator that is the current symbol, and its right operand.
AND operator(operand) BE
{ LET which = symbol
  nextsymbol()
  operand()
  genoperator(which)
}

// term = factor {("*" | "/") factor}
AND term() BE
{ factor()
  WHILE symbol = S_times | symbol = S_slash DO operator(factor)
}

// expression = ["+" | "-"] term {("+" | "-") term}
AND expression() BE
{ LET negative = accept(S_minus)
  UNLESS negative DO accept(S_plus)
  term()
  IF negative DO generate(F_opr, 0, Opr_neg)
  WHILE symbol = S_plus | symbol = S_minus DO operator(term)
}

// condition = "odd" expression | expression relation expression
// The result is the address of a jump that is taken if the condition fails.
LET condition() = VALOF
{ TEST accept(S_odd)
  THEN { expression()
         generate(F_opr, 0, Opr_odd)
       }
  ELSE { expression()
         UNLESS S_eql <= symbol <= S_geq DO expected("a comparison")
         operator(expression)
       }
  RESULTIS generate(F_jpc, 0, 0)
}

LET readitem() BE
{ LET variable = usedname(Variable, Variable)
  genread()
  genaccess(F_sto, variable)
}

LET writeitem() BE expression() <> genwrite()

// "read" name | "read" "(" name {"," name} ")"
LET readstatement() BE
{ LET bracketed = accept(S_lparen)
  readitem() REPEATWHILE accept(S_comma)
  IF bracketed DO expect(S_rparen, "',' or ')'")
}

// "write" expression | "write" "(" expression {"," expression} ")"
// Until a comma is seen, the bracket may only be the start of an expression,
// as in `write (a + b) * c`.
LET writestatement() BE
{ UNLESS accept(S_lparen) DO writeitem() <> RETURN
  expression()
  WHILE accept(S_comma) DO genwrite() <> expression()
  expect(S_rparen, "',' or ')'")
  WHILE symbol = S_times | symbol = S_slash DO operator(factor)
  WHILE symbol = S_plus | symbol = S_minus DO operator(term)
  genwrite()
}

// name ":=" expression
LET assignment() BE
{ LET variable = usedname(Variable, Variable)
  expect(S_becomes, "':='")
  expression()
  genaccess(F_sto, variable)
}

LET atelse() = symbol = S_name & name!Name_value = 0 & compstring(spelling, "else") = 0

// A statement may be empty.
LET statement() BE
  TEST accept(S_begin) THEN compound()
  ELSE TEST accept(S_if) THEN ifstatement()
  ELSE TEST accept(S_while) THEN whilestatement()
  ELSE TEST accept(S_call) THEN genaccess(F_cal, usedname(Procedure, Procedure))
  ELSE TEST accept(S_query) | acceptword("read") THEN readstatement()
  ELSE TEST accept(S_shriek) | acceptword("write,writeln,print") THEN writestatement()
  ELSE IF symbol = S_name & ~atelse() DO assignment()

// "begin" statement {";" statement} "end"
AND compound() BE
{ nested(statement) REPEATWHILE accept(S_semicolon)
  expect(S_end, "';' or 'end'")
}

// "if" condition "then" statement ["else" statement]
AND ifstatement() BE
{ LET skip = condition()
  expect(S_then, "'then'")
  nested(statement)
  IF acceptword("else") DO
  { LET toelse = skip
    skip := generate(F_jmp, 0, 0)
    patch(toelse)
    nested(statement)
  }
  patch(skip)
}

// "while" condition "do" statement
AND whilestatement() BE
{ LET top = codesize
  LET leave = condition()
  expect(S_do, "'do'")
  nested(statement)
  generate(F_jmp, 0, top)
  patch(leave)
}

// name "=" ["-"] number
LET constant() BE
{ LET declaration = newname(Constant, 0)
  LET negative = FALSE
  expect(S_eql, "'='")
  negative := accept(S_minus)
  declaration!D_value := negative -> -number, number
  expect(S_number, "a number")
}

// variables = name {"," name}
// They follow `cells` others in the frame. The result is the frame's new size.
LET variables(cells) = VALOF
{ { newname(Variable, cells)
    cells +:= 1
  } REPEATWHILE accept(S_comma)
  RESULTIS cells
}

// block = {"const" constant {"," constant} ";" | "var" variables ";"
//          | "procedure" name ";" block ";"} statement
// The code starts with a jump over that of the block's own procedures.
LET block(procedure) BE
{ LET jump = generate(F_jmp, 0, 0)
  LET cells = linkcells

  WHILE symbol = S_const | symbol = S_var | symbol = S_procedure DO
  { TEST accept(S_const) THEN constant() REPEATWHILE accept(S_comma)
    ELSE TEST accept(S_var) THEN cells := variables(cells)
    ELSE proceduredeclaration()
    expect(S_semicolon, "';'")
  }

  patch(jump)
  IF procedure DO procedure!D_value := codesize
  generate(F_inc, 0, cells)
  statement()
}

AND proceduredeclaration() BE
{ LET procedure = 0
  nextsymbol()
  procedure := newname(Procedure, codesize)
  expect(S_semicolon, "';'")
  openblock()
  block(procedure)
  generate(F_opr, 0, Opr_ret)
  closeblock()
}

// program = ["program" name ";"] block "."
// Nothing after the period is read. The PM/0 lecture ends its program with ";".
LET compile() BE
{ spelling := allocate(String_upb)
  symbolline, depth := 1, 0
  nextsymbol()
  IF acceptword("program") DO expect(S_name, "a name") <> expect(S_semicolon, "';'")
  block(0)
  genhalt()
  IF accept(S_semicolon) & symbol = S_eof RETURN
  UNLESS symbol = S_period DO expected("the '.' that ends the program")
}
