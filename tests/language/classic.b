// What the classic dialect reads differently.
GET "LIBHDR"

MANIFEST $( FOLDED = 2 * 3 $)

LET TWICE(N) = 2 * N

LET START() BE
$( LET A, B = -2, -3
   LET S = "ABC"
   LET V = VEC 1
   LET P = @S
   V!0 := 2
   WRITEF("%N %N*N", ABS A*B, TWICE[FOLDED])
   WRITEF("%C %C*N", S%V!0, !P%1)
   /* COMMENTS /* DO NOT NEST */
   WRITES("*q*e*X4A*102*#*N")
   TEST A LS 0 /\ B GR 0 \/ A EQ B THEN WRITES("THEN*N") OR WRITES("OR*N")
   WRITEF("%N %N %N %N*N", 12 LOGAND 10, 1 LSHIFT 3, \0, 7 REM 4)
   RV LV A := 5
   writef("%N %N*N", a, A \= B)
$)
