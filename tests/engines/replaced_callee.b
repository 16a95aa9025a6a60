// A hot call through a global or a static follows each new value, rare or frequent.

GET "libhdr"

GLOBAL { step: ug }
STATIC { other = 0 }

LET step(n) = n + 1
LET double(n) = n * 2 + 1
LET flip(n) = n XOR 85

LET apply(n) = other(step(n)) & 4095

LET start() = VALOF
{ LET n, original = 0, step
  other := flip
  FOR i = 1 TO 30000 DO
  { IF i = 9000 DO step := double
    IF i = 14000 DO other := original
    IF i > 20000 DO step := (i & 4) = 0 -> flip, original
    n := (apply(n) + i / 7) & 4095
    IF i MOD 5000 = 0 DO writef("%n*n", n)
  }
  RESULTIS 0
}
