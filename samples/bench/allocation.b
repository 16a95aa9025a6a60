// Allocation: small trees, built with getvec and given back with freevec.

GET "libhdr"

MANIFEST $( left = 0; right = 1 $)

LET grow(depth) = VALOF
$( LET node = getvec(right + depth REM 3)
   TEST depth = 0
   THEN node!left, node!right := 0, 0
   ELSE node!left, node!right := grow(depth - 1), grow(depth - 1)
   RESULTIS node
$)

LET fell(node) = VALOF
$( LET count = node!left = 0 -> 1, 1 + fell(node!left) + fell(node!right)
   freevec(node)
   RESULTIS count
$)

LET start() = VALOF
$( LET total = 0
   FOR round = 1 TO 100000 DO total := total + fell(grow(2 + round REM 4))
   writef("%n*n", total)
   RESULTIS 0
$)
