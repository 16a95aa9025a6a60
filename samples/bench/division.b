// Division: digit sums, by a constant, and Euclid's algorithm, by a variable.

GET "libhdr"

LET digitsum(n) = VALOF
$( LET sum = 0
   UNTIL n = 0 DO
   $( sum := sum + n REM 10
      n := n / 10
   $)
   RESULTIS sum
$)

LET gcd(a, b) = VALOF
$( UNTIL b = 0 DO
   $( LET rest = a REM b
      a := b
      b := rest
   $)
   RESULTIS a
$)

LET start() = VALOF
$( LET harshads, coprimes = 0, 0
   FOR n = 1 TO 4000000 DO IF n REM digitsum(n) = 0 DO harshads := harshads + 1
   FOR a = 1 TO 1000 DO FOR b = 1 TO 1000 DO IF gcd(a, b) = 1 DO coprimes := coprimes + 1
   writef("%n %n*n", harshads, coprimes)
   RESULTIS 0
$)
