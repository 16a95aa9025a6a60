// words: 32 64
GET "LIBHDR"
LET SHOW(X, WIDTH, PLACES) BE $( WRCH('['); WRITEFP(X, WIDTH, PLACES); WRITES("]*N") $)
LET START() BE
$( SHOW(READFP(), 6, 2)
   SHOW(2.5, 4, 2)
   SHOW(#-2.5, 5, 2)
   SHOW(12345.0, 8, 3)
   SHOW(#-0.125, 9, 0)
   SHOW(9999.0, 7, 0)
   SHOW(0.0, 7, 0)
$)
