// Output: a long table through writef.

GET "libhdr"

LET start() = VALOF
$( FOR n = 1 TO 200000 DO
     writef("%i7 is %x5 in hex and %s, and leaves %n*n",
            n, n, (n & 1) = 0 -> "even", "odd", n REM 997)
   RESULTIS 0
$)
