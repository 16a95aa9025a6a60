// In a condition `&`, `|` and `~` are logical and stop early. Elsewhere they work on bits.
GET "libhdr"

MANIFEST { Folded = 1 & 2 -> 5, 6 }

LET noisy(x) = VALOF { writef("[%n]", x); RESULTIS x }

LET start() = VALOF
{ LET x, one = 1 & 2, 1
  IF 1 & 2 DO writes("true*n")
  writef("%n*n", x)
  IF noisy(0) & noisy(1) DO writes("no")
  IF noisy(2) | noisy(3) DO writes("yes*n")
  UNLESS ~noisy(4) | noisy(0) & noisy(5) DO writes("unless*n")
  x := noisy(0) & noisy(6); newline()
  writef("%n %n*n", one & 2 -> 5, 6, Folded)
  TEST ~one THEN writes("then*n") ELSE writes("else*n")
  RESULTIS 0
}
