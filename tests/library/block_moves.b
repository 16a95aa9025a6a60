// Long moves and copies give what a loop gives, however their areas overlap.
GET "libhdr"

MANIFEST { size = 200 }
GLOBAL { actual: ug; expected; old; wrong; first; second }

LET reset() BE FOR i = 0 TO size DO actual!i, expected!i, old!i := 7 * i + 1, 7 * i + 1, 7 * i + 1

LET compare() BE FOR i = 0 TO size UNLESS actual!i = expected!i DO wrong := wrong + 1

LET check(from, to, count) BE
{ LET bytes = actual * bytesperword
  reset(); sys(Sys_memmovewords, actual + to, actual + from, count)
  FOR i = 0 TO count - 1 DO expected!(to + i) := old!(from + i)
  compare()

  reset(); sys(Sys_memmovebytes, bytes + to, bytes + from, count)
  FOR i = 0 TO count - 1 DO expected%(to + i) := old%(from + i)
  compare()

  reset(); copy_words(actual + from, actual + to, count)
  FOR i = 0 TO count - 1 DO expected!(to + i) := expected!(from + i)
  compare()

  reset(); copy_bytes(count, bytes + from, '.', 60, bytes + to)
  FOR i = 0 TO 59 DO expected%(to + i) := i < count -> expected%(from + i), '.'
  compare()
}

LET start() BE
{ LET a = VEC size
  LET b = VEC size
  LET c = VEC size
  LET x, y = 0, 0
  actual, expected, old, wrong := a, b, c, 0
  FOR from = 0 TO 100 BY 25 FOR to = 0 TO 100 BY 13 FOR count = -1 TO 90 BY 13 DO
    check(from, to, count)
  writef("%n wrong*n", wrong)

  // A move reaches variables too, even while a loop is using them.
  first, second, wrong := 0, 0, 0
  FOR i = 1 TO 20000 DO
  { x, y := i, -i
    sys(Sys_memmovewords, @first, @x, 2)
    sys(Sys_memmovewords, @x, @second, 1)
    UNLESS first = i & second = -i & x = -i DO wrong := wrong + 1
  }
  writef("%n wrong*n", wrong)
}
