GET "LIBHDR"
LET F(A, B) BE
$( IF A || B THEN
     F(B, A)
$)
