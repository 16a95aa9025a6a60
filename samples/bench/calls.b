// Calls: two functions that do little but call themselves.

GET "libhdr"

LET fib(n) = n < 2 -> n, fib(n - 1) + fib(n - 2)

LET tak(x, y, z) = y >= x -> z, tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))

LET start() = VALOF
$( FOR n = 33 TO 35 DO writef("fib(%n) = %n*n", n, fib(n))
   FOR n = 26 TO 28 DO writef("tak(%n, 18, 9) = %n*n", n, tak(n, 18, 9))
   RESULTIS 0
$)
