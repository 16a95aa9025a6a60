// A defined WRCH captures WRITEF, and what has no classic number can be given one. The last three
// globals only happen to have names of the library's.
GLOBAL $( START:1; WRCH:300; WRITEF:20; SAWRCH:76; STACKBASE:54; STACKEND:55; RANDNO:14; RANDSEED:60
          WRITET:21; WRITEU:22; TIME:50; COS:150; WRITEZ:151 $)

LET WRCH(CH) BE SAWRCH(CH = 'O' -> '0', CH)

LET COS(X) = 1 - X*X/2

LET WRITEZ(X) BE WRITEF("<%Z3>", X)

LET START() BE
$( TIME := TIME + 1
   WRITEF("GOOD %T4%N %N ", "ON", STACKEND - STACKBASE > 100, TIME)
   RANDSEED := 7
   WRITEF("%N %N ", RANDNO(1), RANDSEED = 7)
   WRITEZ(COS(0))
   WRITEU(5, 2)
   WRITEF("*N")
$)
