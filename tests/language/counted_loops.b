// Loops that compiled code runs several turns at a time, at every length and overlap near the edges.
// words: 32 64
GET "libhdr"

GLOBAL { space: ug; total; step }
MANIFEST { size = 120 }

LET least(a, b) = a < b -> a, b

LET copy(to, from, n) BE FOR i = 0 TO n - 1 DO to!i := from!i
LET copy_down(to, from, n) BE FOR i = n - 1 TO 0 BY -1 DO to!i := from!i + i
LET copy_bytes(to, from, n) BE FOR i = 0 TO n - 1 DO to%(i + 1) := from%i - i
LET shout(to, from, n) BE FOR i = 0 TO n - 1 DO IF from%i > 100 DO to%i := from%i - 32
LET widen(to, from, n) BE FOR i = 0 TO n - 1 DO to!i := (from%i - 128) / 4
LET smooth(to, from, n) BE FOR i = 1 TO n DO to!i := (from!(i - 1) + from!i + from!(i + 1)) & 1023
LET running(to, from, n) BE FOR i = 1 TO n DO to!i := least(to!(i - 1) + 1, from!i)
LET scale(to, from, n) BE FOR i = 0 TO n - 1 DO to!i := to!i * (from!3 & 3) & 1023
LET gather(to, from, n) BE FOR i = 0 TO n - 1 DO to!2 := (to!2 + from!i) & 1023
LET stride(to, from, n) BE FOR i = 0 TO n / 2 DO to!(i * step) := from!(2 * i) NEQV i
LET walk(to, from, n) BE UNTIL n = 0 DO { !to := ABS (!from - 500); to, from, n := to + 1, from + 1, n - 1 }
LET update(to, from, n) BE FOR i = 0 TO n - 1 DO to!i +:= from!i & 7
LET cancel(to, from, n) BE FOR i = 0 TO n - 1 DO { to!i := from!(i + n + 50); n := n - 1 }
LET bounded(to, from, n) BE { !from := n; FOR i = 0 TO n - 1 DO to!i := !from & 63 }

LET reduce(to, from, n) BE
{ LET low, high, odd, mixed, last = 9999, 0, 0, 5, -1
  FOR i = 0 TO n - 1 DO
  { low := least(low, from!i)
    IF from!i > high DO high := from!i
    IF (from!i & 1) = 1 DO odd := odd + 1
    mixed, last := mixed NEQV from!i, to!i
    total := (total + from!i) & #xFFFF
  }
  to!0, to!1, to!2, to!3, to!4 := low, high, odd, mixed, last
}

LET floats(to, from, n) BE
{ LET v = VEC 40
  LET sum = 0.0
  FOR i = 0 TO n - 1 DO v!i := FLOAT i #* 0.5 #+ FLOAT (from!i)
  FOR i = 0 TO n - 1 DO v!i := v!i #> 300.0 -> v!i #- 300.0, #- v!i #/ 0.25
  FOR i = 0 TO n - 1 DO sum := sum #+ #ABS (v!i)
  to!0 := FIX (sum #* 2.0)
}

// Bytes are set and summed by their own index, so that the answer is the same at both word sizes.
LET try(name, loop, to_is_bytes, from_is_bytes) BE
{ LET hash = 0
  total := 0
  FOR n = 0 TO 40 DO FOR gap = -5 TO 5 DO
  { LET to, from = space + 20, space + 20 + gap
    FOR i = 0 TO size DO space!i := (i * 37 + n) MOD 1000
    IF to_is_bytes ~= from_is_bytes DO from := space + 90
    IF to_is_bytes & from_is_bytes DO from := gap < 0 -> to, to + 40
    IF to_is_bytes FOR i = 0 TO 45 DO to%i := i * 29
    IF from_is_bytes FOR i = 0 TO 45 DO from%i := i * 29 + gap
    step := gap / 3 + 1
    loop(to, from, n)
    FOR i = 0 TO 45 DO hash := (hash * 31 + (to_is_bytes -> to%i, to!i)) & #xFFFFF
  }
  writef("%s %n %n*n", name, hash, total)
}

LET start() = VALOF
{ space := getvec(size)
  try("copy", copy, FALSE, FALSE)
  try("down", copy_down, FALSE, FALSE)
  try("bytes", copy_bytes, TRUE, TRUE)
  try("shout", shout, TRUE, TRUE)
  try("widen", widen, FALSE, TRUE)
  try("smooth", smooth, FALSE, FALSE)
  try("running", running, FALSE, FALSE)
  try("scale", scale, FALSE, FALSE)
  try("gather", gather, FALSE, FALSE)
  try("stride", stride, FALSE, FALSE)
  try("walk", walk, FALSE, FALSE)
  try("update", update, FALSE, FALSE)
  try("cancel", cancel, FALSE, FALSE)
  try("bounded", bounded, FALSE, FALSE)
  try("reduce", reduce, FALSE, FALSE)
  try("floats", floats, FALSE, FALSE)
  RESULTIS 0
}
