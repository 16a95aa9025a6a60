// APTOVEC's vector stays apart from the frames above and below it, also when the code is hot.

GET "LIBHDR"

LET FILL(V, N) = VALOF
$( LET SUM = 0
   FOR I = 0 TO N DO V!I := I
   IF N > 0 DO SUM := APTOVEC(FILL, N - 1)
   FOR I = 0 TO N DO SUM := SUM + V!I
   RESULTIS SUM
$)

LET START() BE
$( LET SAME = 0
   FOR I = 1 TO 1000 DO IF APTOVEC(FILL, 5) = 35 DO SAME := SAME + 1
   WRITEF("%N %N*N", SAME, APTOVEC(FILL, 20))
$)
