// `op:=` evaluates the right side first, and each part of the left side once.
GET "libhdr"

LET say(text, value) = VALOF { writes(text); RESULTIS value }

LET start() = VALOF
{ LET v = VEC 1
  v!0, v!1 := 0, #x30
  v%1 := 40
  say("vector ", v)%say("index ", 1) +:= say("value ", 2)
  writef("%n*n", v%1)
  (SLCT 4:4:1) OF say("vector ", v) -:= say("value ", 1)
  writef("%x2*n", v!1)
  RESULTIS 0
}
