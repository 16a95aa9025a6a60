// Reads symbolic p-code. The first column says what a line is:
//
//   l  12         a label for the next instruction     i  10     a comment
//   l  13=    7   a label that stands for a number     q         the end of a part
//    lodi  0   5  an instruction
//
// The first part holds the procedures, and the second the call of the main program.
// Whatever follows that is left unread, as the file prd.

SECTION "assembler"

GET "p4.h"

MANIFEST
{ Most_instructions = 1_000_000
  Most_labels = 32_767
  Most_levels = 255
  Most_offset = #x3FFFFFF

  L_place = 0  // or 0 if the label is a number
  L_value; L_line; L_size
}

STATIC
{ labels; parts
  place  // for the next instruction, if it has a label
}

LET number(what, least, most) = VALOF
{ LET n = readdigits()
  IF n < 0 DO skipspaces() <> RESULTIS readinteger(what, least, most, advance)
  UNLESS least <= n <= most DO badline("%s must be from %n to %n", what, least, most)
  RESULTIS n
}

LET expect(c, what) BE
{ UNLESS ch = c DO badline("expected %s, found %s", what, showch())
  advance()
}

LET endline() BE UNLESS ch = '*n' DO
{ skipspaces()
  UNLESS atlineend() DO badline("expected the end of the line, found %s", showch())
}

LET label() = VALOF
{ skipspaces()
  expect('l', "a label")
  RESULTIS number("a label's number", 0, Most_labels)
}

LET offset() = number("an offset or a size", 0, Most_offset)

LET levels() = number("a difference of levels", 0, Most_levels)

// The compiler does not double a quote in a constant, so only counting finds the end.
LET readquoted(cells, count) BE
{ skipspaces()
  expect('*'', "a quote")
  FOR i = 0 TO count - 1 DO
  { IF atlineend() DO badline("expected %n character%s in quotes", count, count = 1 -> "", "s")
    setinteger(cells + Cell * i, ch)
    advance()
  }
  expect('*'', "the closing quote")
}

LET readset(value) BE
{ setinteger(value, 0)
  skipspaces()
  expect('(', "a type or a set")
  { LET member = 0
    skipspaces()
    IF ch = ')' DO advance() <> RETURN
    member := number("a member of a set", 0, Set_members - 1)
    value!(member / 32) |:= 1 << member MOD 32
  } REPEAT
}

LET readnumber(parse, value, what) BE
{ skipspaces()
  parse(ch, advance, value)
  IF result2 = Number_missing DO badline("expected %s, found %s", what, showch())
  IF result2 = Number_too_big DO badline("this is too big for %s", what)
}

LET readlong(value) BE
{ setinteger(value, readdigits())
  IF value!Low < 0 DO readnumber(parselong, value, "an integer")
}

LET readconstant(form, value) BE SWITCHON form INTO
{ CASE Form_integer:   readlong(value); RETURN
  CASE Form_real:      readnumber(parsereal, value, "a real"); RETURN
  CASE Form_boolean:   setinteger(value, number("a boolean", 0, 1)); RETURN
  CASE Form_character: readquoted(value, 1); RETURN
  CASE Form_set:       readset(value); RETURN
  CASE Form_nil:       setinteger(value, nil); RETURN
  CASE Form_increment: setinteger(value, number("a step", -maxint, maxint)); RETURN
  CASE Form_decrement: setinteger(value, -number("a step", -maxint, maxint)); RETURN
  CASE Form_string:    setinteger(value, newconstant(String_cells))
                       readquoted(store + Cell * value!Low, String_cells)
}

LET badname(what, letters) BE
{ LET word = VEC 1
  LET rest = VEC String_upb
  LET size = 0
  WHILE letters DO size +:= 1 <> word%size := letters & 255 <> letters := letters >> 8
  word%0 := size
  readword(rest)
  IF size + rest%0 = 0 DO badline("expected the name of the %s, found %s", what, showch())
  badline("there is no %s '%s%s'", what, word, rest)
}

LET readmeaning(what, isprocedure) = VALOF
{ LET name = readletters()
  LET meaning = meaningof(name)
  UNLESS meaning & (meaning!M_form = Form_procedure) = isprocedure & (ch < 'A' | ~isletter(ch)) DO
    badname(what, name)
  RESULTIS meaning
}

// A label is left in Q as its number, for `resolve`.
LET readoperands(i, form) BE SWITCHON form INTO
{ CASE Form_none:     RETURN
  CASE Form_offset:   i!I_q := offset(); RETURN
  CASE Form_block:    i!I_q |:= number("a size", 1, Most_offset) << Outcome_bits; RETURN
  CASE Form_level:    i!I_p := levels(); RETURN
  CASE Form_local:    i!I_p, i!I_q := levels(), offset(); RETURN
  CASE Form_jump:     i!I_q := label(); RETURN
  CASE Form_call:     i!I_p, i!I_q := offset(), label(); RETURN
  CASE Form_entry:    i!I_p, i!I_q := number("the kind of entry", 1, 2), label(); RETURN
  CASE Form_standard: skipspaces()
                      i!I_meaning := readmeaning("standard procedure", TRUE)
                      RETURN
  CASE Form_bounds:   i!I_p := number("a lower bound", minint, maxint)
                      i!I_q := number("an upper bound", minint, maxint)
                      RETURN
  DEFAULT:            readconstant(form, @i!I_q)
}

LET restofline() = VALOF
{ LET size, text = 0, 0
  UNTIL size = 255 | peek(size) = '*n' | peek(size) = endstreamch DO size +:= 1
  text := allocate(size / bytesperword)
  FOR i = 1 TO size DO text%i := peek(i - 1)
  text%0 := size
  RESULTIS text
}

LET newinstruction() = VALOF
{ LET i = codeend
  IF i = code + Most_instructions * I_size DO
    quit(Status_bad_input, "there are more than %n instructions", Most_instructions)
  codeend +:= I_size
  i!I_place, i!I_line, i!I_text := place, line, tracing -> restofline(), 0
  place := 0
  RESULTIS i
}

LET readinstruction() BE
{ LET i = newinstruction()
  LET meaning = readmeaning("instruction", FALSE)
  i!I_meaning, i!I_q, i!I_p := meaning, meaning!M_q, 0
  readoperands(i, meaning!M_form)
}

LET nextplace() = VALOF
{ UNLESS place DO place := allocate(P_upb) <> place!P_instruction := codeend
  RESULTIS place
}

LET definelabel() BE
{ LET n = label()
  LET entry = labels + n * L_size
  IF entry!L_line DO badline("label %n is already defined, on line %n", n, entry!L_line)
  entry!L_line := line
  skipspaces()
  TEST ch = '=' THEN advance() <> entry!L_value := number("a label's value", 0, Most_offset)
  ELSE entry!L_place := nextplace()
}

LET endpart() BE
{ newinstruction()!I_meaning := TABLE Form_none, K_end
  parts +:= 1
  TEST parts = 1 THEN entrypoint := nextplace() ELSE lastline()
  advance()
}

LET readline() BE
{ TEST isspace(ch) THEN skipspaces() <> UNLESS atlineend() DO readinstruction()
  ELSE SWITCHON ch INTO
  { CASE 'l':  definelabel(); ENDCASE
    CASE 'q':  endpart(); ENDCASE
    CASE 'i':  IF isletter(peek(1)) DO badline("an instruction must follow a space")
    CASE '*n': RETURN
    DEFAULT:   badline("a line must start with a space, 'l', 'i' or 'q', not with %s", showch())
  }
  endline()
}

// Puts a label's place or value where its number was.
LET resolve(i, isplace) BE
{ LET n = i!I_q
  LET entry = labels + n * L_size
  i!I_q := isplace -> entry!L_place, entry!L_value
  TEST entry!L_line = 0 THEN complain(i!I_line, "label %n is not defined", n)
  ELSE IF isplace = (entry!L_place = 0) DO
    complain(i!I_line, "label %n stands for %s", n, isplace -> "a number", "an instruction")
}

// The first return that follows a procedure's entry says whether it is a function.
LET noteentry(entry, parameters) BE UNLESS entry!P_isentry DO
{ LET i = entry!P_instruction
  UNTIL K_retp <= i!I_meaning!M_kind <= K_ret | i!I_meaning!M_kind = K_end DO i +:= I_size
  entry!P_isentry, entry!P_parameters := TRUE, parameters
  entry!P_results := i!I_meaning!M_kind = K_ret -> 1, 0
}

LET link() BE FOR i = code TO codeend - I_size BY I_size SWITCHON i!I_meaning!M_form INTO
{ CASE Form_jump:  resolve(i, TRUE); LOOP
  CASE Form_entry: resolve(i, FALSE); LOOP
  CASE Form_call:  resolve(i, TRUE); IF i!I_q DO noteentry(i!I_q, i!I_p)
}

LET assemble() BE
{ code := obtain(Most_instructions * I_size)
  codeend := code
  labels := allocate((Most_labels + 1) * L_size)
  eachline(readline)
  IF parts < 2 DO
    complain(line, "the p-code ends before its %s 'q'", parts = 0 -> "first", "second")
  stopifbad()
  link()
  stopifbad()
}
