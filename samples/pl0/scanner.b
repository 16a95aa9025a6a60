// Turns characters into symbols. Letter case does not matter.

SECTION "scanner"

GET "pl0.h"

STATIC { noclosingstar }  // whether the rest of the text is known to have no "*/"

LET lookingat(text, distance) = VALOF
{ FOR i = 1 TO text%0 UNLESS peek(distance + i - 1) = text%i RESULTIS FALSE
  RESULTIS TRUE
}

// Passes over `text` if it comes next.
LET skip(text) = VALOF
{ UNLESS lookingat(text, 0) RESULTIS FALSE
  FOR i = 1 TO text%0 DO advance()
  RESULTIS TRUE
}

LET skipcomment(closer) BE
{ LET opened = line
  UNTIL skip(closer) DO
  { IF ch = endstreamch DO
    { complain(opened, "this comment has no closing '%s'", closer)
      stopifbad()
    }
    advance()
  }
}

// The PM/0 lecture never closes its "/*" comments: each ends with its line.
LET skipstarcomment() BE
{ LET distance = 0
  UNTIL noclosingstar | lookingat("**/", distance) DO
  { noclosingstar := peek(distance) = endstreamch
    distance +:= 1
  }
  TEST noclosingstar THEN skipline() ELSE skipcomment("**/")
}

LET skiplayout() BE
{ TEST isspace(ch) | ch = '*n' THEN advance()
  ELSE TEST skip("{") THEN skipcomment("}")
  ELSE TEST skip("(**") THEN skipcomment("**)")
  ELSE TEST skip("/**") THEN skipstarcomment()
  ELSE TEST skip("//") THEN skipline()
  ELSE UNLESS skip("*#00A0") RETURN  // a no-break space, as pasted from a web page
} REPEAT

LET scanword() = VALOF
{ LET capitals = VEC String_upb
  LET reserved = 0
  readword(spelling)
  reserved := findarg("begin,call,const,do,end,if,odd,procedure,then,var,while", spelling)
  IF reserved >= 0 RESULTIS S_begin + reserved
  capitals%0 := spelling%0
  FOR i = 1 TO spelling%0 DO capitals%i := capitalch(spelling%i)
  name := intern(capitals)
  RESULTIS S_name
}

LET sign(text) = VALOF
{ UNLESS skip(text) RESULTIS FALSE
  copystring(text, spelling)
  RESULTIS TRUE
}

// A sign is tried before any that is the start of it.
LET scansign() = VALOF
{ IF sign(":=") RESULTIS S_becomes
  IF sign("#") | sign("<>") | sign("!=") | sign("*#2260") RESULTIS S_neq
  IF sign("<=") | sign("*#2264") RESULTIS S_leq
  IF sign(">=") | sign("*#2265") RESULTIS S_geq
  IF sign("<") RESULTIS S_lss
  IF sign(">") RESULTIS S_gtr
  IF sign("=") RESULTIS S_eql
  IF sign("+") RESULTIS S_plus
  IF sign("-") RESULTIS S_minus
  IF sign("**") RESULTIS S_times
  IF sign("/") RESULTIS S_slash
  IF sign("(") RESULTIS S_lparen
  IF sign(")") RESULTIS S_rparen
  IF sign(",") RESULTIS S_comma
  IF sign(";") RESULTIS S_semicolon
  IF sign(".") RESULTIS S_period
  IF sign("?") RESULTIS S_query
  IF sign("!") RESULTIS S_shriek
  badline("found %s, which is not part of PL/0", showch())
}

LET scan() = VALOF
{ IF ch = endstreamch RESULTIS S_eof
  IF isletter(ch) | ch = '_' RESULTIS scanword()
  UNLESS isdigit(ch) RESULTIS scansign()
  number := readinteger("a number", 0, maxint, advance)
  RESULTIS S_number
}

LET nextsymbol() BE
{ lastline := symbolline
  skiplayout()
  symbolline := line
  symbol := scan()
}
