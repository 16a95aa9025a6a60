// Labels are values, and GOTO takes any expression.
GET "libhdr"

LET start() = VALOF
{ LET n = 0
  LET targets = VEC 2
  targets!0, targets!1, targets!2 := zero, one, done
again:
  GOTO targets!n
one:
  writes("one ")
  n := 2
  GOTO n = 2 -> again, zero
zero:
  { LET inner = 1
    writes("zero ")
    n := inner
    GOTO again
  }
done:
  { LET after = 5
    writef("done %n*n", after)
    GOTO last
    writes("skipped")
  last:
  }
  RESULTIS 0
}
