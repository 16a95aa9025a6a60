// Globals: Langton's ant, as small procedures in the global vector that share their state there.

GET "libhdr"

MANIFEST $( side = 256; steps = 20000000 $)

GLOBAL
$( grid: 200; x: 201; y: 202; dx: 203; dy: 204; black: 205
   turnleft: 206; turnright: 207; advance: 208; move: 209
$)

LET turnleft() BE
$( LET old = dx
   dx := dy
   dy := -old
$)

LET turnright() BE
$( LET old = dx
   dx := -dy
   dy := old
$)

LET advance() BE
$( x := (x + dx) & (side - 1)
   y := (y + dy) & (side - 1)
$)

LET move() BE
$( LET cell = y * side + x
   TEST grid!cell = 0
   THEN $( turnright(); grid!cell := 1; black := black + 1 $)
   ELSE $( turnleft(); grid!cell := 0; black := black - 1 $)
   advance()
$)

LET start() = VALOF
$( grid := getvec(side * side)
   FOR i = 0 TO side * side DO grid!i := 0
   x, y, dx, dy, black := 0, 0, 1, 0, 0
   FOR i = 1 TO steps DO move()
   writef("%n black cells; the ant is at %n, %n*n", black, x, y)
   RESULTIS 0
$)
