GET "libhdr"

LET f(x) = VALOF
{ x = 1
  IF x == 1 DO x := 2
  IF x != 1 DO x := 2
  IF x > 1 && x < 5 DO x := 2
  IF x > 1 AND x < 5 DO x := 2
  IF x := 1 DO x := 2
  IF x THEN x := 1 ELSE x := 2
  TEST x THEN x := 1; ELSE x := 2
  x += 1
  x++
  newline
  writes("done\n")
  wrch('\n')
  RETURN x
}
