// A stencil: heat spreads over a square plate from its top edge, in fixed point.

GET "libhdr"

MANIFEST $( side = 200; steps = 3000; hot = 1000000 $)

LET plate(n) = VALOF
$( LET cells = getvec(n * n - 1)
   FOR i = 0 TO n * n - 1 DO cells!i := i < n -> hot, 0
   RESULTIS cells
$)

// Each inner cell becomes the mean of its four neighbours.
LET spread(new, old, n) BE
   FOR i = 1 TO n - 2 DO FOR j = 1 TO n - 2 DO
   $( LET at = i * n + j
      new!at := (old!(at - n) + old!(at - 1) + old!(at + 1) + old!(at + n)) >> 2
   $)

LET start() = VALOF
$( LET this, that, total = plate(side), plate(side), 0
   FOR step = 1 TO steps / 2 DO
   $( spread(that, this, side)
      spread(this, that, side)
   $)
   FOR i = 0 TO side * side - 1 DO total := total + (this!i >> 8)
   writef("%n*n", total)
   RESULTIS 0
$)
