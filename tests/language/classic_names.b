// Modern reserved words are ordinary names in older programs.
GET "LIBHDR"

GLOBAL $( NEXT: 150; MOD: 151 $)
MANIFEST $( OF = 3; XOR = 4; FLT = 5 $)

LET MATCH(EVERY, SLCT) = FIX(EVERY) + SLCT
AND FIX(FLOAT) = FLOAT * 2

LET START() BE
$( LET SKIP, EXTERNAL = 1, 2
   NEXT := 6 MOD := 7
   WRITEF("%N %N %N*N", MATCH(OF, XOR), NEXT * MOD, SKIP + EXTERNAL + FLT)
   GOTO EXIT
   WRITES("SKIPPED")
EXIT:
$)
