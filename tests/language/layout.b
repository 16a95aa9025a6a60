// Semicolons and DO may be left out, and a line's first symbol decides whether it continues.
GET "libhdr"

LET say(n) BE writef("%n ", n)

LET spread
  (a, b)
  = a +
    b

LET start() = VALOF
{ LET x = 0 LET p = @x
  LET f = say
  x := 1
  !p := 2
  say(x)
  f := say
  (f)(3)
  say(spread(1
            , 3))
  x := 5 say(x) say(6)
  IF x = 5 say(7)
  UNLESS x { say(0) } say(8)
  TEST x say(9) ELSE say(0)
  WHILE x < 10
    x := x + 1
  say(x);
  IF x = 0 DO say(0) <> say(0)
  IF x = 10 DO say(11) <> say(12)
  { say(13) } !p := 14
  say(x) /* a comment /* within a comment */ ends here */ say(15)
  SKIP
  newline()
  RESULTIS 0
}
