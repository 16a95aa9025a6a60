// Bit work: the n queens by bit patterns, and a cyclic redundancy check.

GET "libhdr"

LET queens(all, columns, rising, falling) = VALOF
$( LET free, count = all & NOT (columns | rising | falling), 0
   IF columns = all RESULTIS 1
   UNTIL free = 0 DO
   $( LET bit = free & -free
      free := free - bit
      count := count + queens(all, columns | bit, (rising | bit) << 1, (falling | bit) >> 1)
   $)
   RESULTIS count
$)

LET crc(sum, byte) = VALOF
$( sum := sum NEQV byte
   FOR i = 1 TO 8 DO sum := (sum >> 1) NEQV (#xA001 & -(sum & 1))
   RESULTIS sum
$)

LET start() = VALOF
$( LET sum = 0
   FOR n = 10 TO 13 DO writef("%n queens: %n*n", n, queens((1 << n) - 1, 0, 0, 0))
   FOR i = 1 TO 3000000 DO sum := crc(sum, (i NEQV (i >> 9)) & 255)
   writef("%n*n", sum)
   RESULTIS 0
$)
