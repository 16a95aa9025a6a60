// args: ONE 22
// stderr: to the log
GET "LIBHDR"

LET GROUP(D, V, OFFSET, COUNT) = VALOF $( D!0, D!1, D!2 := V, OFFSET, COUNT; RESULTIS D $)

LET SHAPE(S) BE
$( FOR I = 1 TO S%0 DO WRCH('0' <= S%I <= '9' | I = 2 -> '9', 'A' <= S%I <= 'Z' -> 'A', S%I)
   NEWLINE()
$)

LET START() BE
$( LET A = VEC 2 AND B = VEC 2 AND V = VEC 10
   LET KEYBOARD, DAY = INPUT(), DATE()
   WRITEF("[%S] ", PARMS)
   SELECTINPUT(FINDPARM())
   FOR I = 1 TO 3 DO WRCH(RDCH())
   WRITEF(" %N", READN())
   WRITEF(" %N %N*N", TERMINATOR, RDCH())

   SELECTINPUT(KEYBOARD)
   TRIMINPUT(TRUE)
   WRCH(RDCH()); SKIPREC(); WRCH(RDCH()); NEWLINE()

   FOR I = 0 TO 7 DO V%I := '.'
   MOVEBYTES(GROUP(A, V, 1, 5), GROUP(B, "XYZZY", 2, 3))
   FOR I = 0 TO 6 DO WRCH(V%I = 0 -> '0', V%I)
   WRITEF(" %N", COMPAREBYTES(GROUP(A, V, 1, 3), B))
   WRITEF(" %N", COMPAREBYTES(GROUP(A, V, 1, 2), B))
   WRITEF(" %N*N", COMPAREBYTES(GROUP(A, V, 2, 1), B))

   WRITEF("%N %N %N %N*N", INPROGRAM(START), INPROGRAM(V), VALIDPOINTER(V), VALIDPOINTER(0))
   WRITEF("%N %N*N", INPUTMEMBER("NO", "SUCH"), ISBREAK())
   WRITEF("%N %N %N %N*N", 1, 2, 3, 4)  // This leaves cells where an argument of DATE would be.
   SHAPE(TIMEOFDAY())
   SHAPE(DAY)
   $( LET SCREEN, FILE = OUTPUT(), FINDOUTPUT("a-name-that-is-longer-than-a-control-block-holds")
      LET TURNED = ?
      SELECTOUTPUT(FILE); WRITEN(370)
      TURNED := ENDTOINPUT()
      SELECTOUTPUT(SCREEN); SELECTINPUT(FILE)
      WRITEF("%N %N*N", TURNED, READN())
      ENDREAD()
   $)
   WRITETOLOG("to the log")
$)
