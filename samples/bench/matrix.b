// Nested loops: matrix products, and the sieve of Eratosthenes.

GET "libhdr"

MANIFEST $( order = 150; limit = 500000 $)

LET multiply(a, b, c, n) BE
  FOR i = 0 TO n - 1 DO FOR j = 0 TO n - 1 DO
  $( LET sum = 0
     FOR k = 0 TO n - 1 DO sum := sum + a!(i * n + k) * b!(k * n + j)
     c!(i * n + j) := sum & 1023
  $)

LET primes(composite, n) = VALOF
$( LET count = 0
   FOR i = 2 TO n DO composite%i := 0
   FOR i = 2 TO n DO IF composite%i = 0 DO
   $( LET multiple = i + i
      count := count + 1
      WHILE multiple <= n DO
      $( composite%multiple := 1
         multiple := multiple + i
      $)
   $)
   RESULTIS count
$)

LET start() = VALOF
$( LET a, b, c = getvec(order * order), getvec(order * order), getvec(order * order)
   LET flags, sum = getvec(limit / bytesperword), 0
   FOR i = 0 TO order * order - 1 DO a!i, b!i := i REM 97, i REM 89
   FOR round = 1 TO 8 DO
   $( multiply(a, b, c, order)
      multiply(c, b, a, order)
   $)
   FOR i = 0 TO order * order - 1 DO sum := sum + a!i
   FOR round = 1 TO 20 DO sum := sum + primes(flags, limit - round)
   writef("%n*n", sum)
   RESULTIS 0
$)
