// A program's own wrch, rdch, writen and get_text are the ones that the library calls.
GET "libhdr"

GLOBAL { plain_wrch: ug; text; place }

LET shout(ch) BE plain_wrch(capitalch(ch))

LET rdch() = VALOF
{ place := place + 1
  RESULTIS place > text%0 -> endstreamch, text%place
}

LET unrdch() BE place := place - 1

LET writen(n) BE writef("<%i0>", n)

LET get_text(number, string, upb) = VALOF
{ UNLESS number = 1 RESULTIS 0
  copystring("first %s", string)
  RESULTIS string
}

LET start() = VALOF
{ LET values = VEC 20
  plain_wrch, wrch := wrch, shout
  writef("quiet %s %n %m*n", "please", 3, 1, "message")
  sawritef("still quiet*n")
  writef("%m*n", 2)
  wrch := plain_wrch

  text, place := " -12 key=word*n", 0
  writef("%n ", readn())
  rdargs("key", values, 20)
  writef("%s*n", values!0)
  RESULTIS 0
}
