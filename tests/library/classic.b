// args: first second
// The routines of the classic numbering. READN consumes its terminator, and RDCH keeps a CR.
GET "LIBHDR"

LET START(PARM) BE
$( LET V = VEC 20
   LET S = GETVEC(20)
   LET CONSOLE, FILE = OUTPUT(), FINDOUTPUT("classic.tmp")
   WRITEF("%S %S %N %S %N*N", PARM, PARAM, ARGC, ARGV!2, ARGV!3)
   WRITEF("%I4|%iA|%X3|%O3|%C|%N|%%*N", -1, 2, 255, 8, CAPITALCH('c'), ENDSTREAMCH)
   WRITED(7, 3); WRITEN(-8); WRITEHEX(171, 3); WRITEOCT(9, 2); NEWPAGE(); NEWLINE()
   FOR I = 1 TO 3 DO $( LET N = READN(); WRITEF("%N %C ", N, TERMINATOR) $)
   WRITEF("%N ", RDCH()); UNRDCH(); WRITEF("%N*N", RDCH())

   UNPACKSTRING("word", V); V!1 := 'c'; PACKSTRING(V, S); PUTBYTE(S, 2, GETBYTE("a", 1))
   SELECTOUTPUT(FILE); WRITES(S); ENDWRITE(); SELECTOUTPUT(CONSOLE); FREEVEC(S)
   SELECTINPUT(FINDINPUT("classic.tmp"))
   FOR I = 1 TO 4 DO WRCH(RDCH())
   WRITEF(" %N ", RDCH()); REWIND(); WRCH(RDCH()); ENDREAD()
   WRITEF(" %N %N %N*N", INPUT(), FINDINPUT("missing"), FIRSTFREEGLOBAL)
$)
