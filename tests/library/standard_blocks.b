// The block, binary and direct streams of the 1979 standard.
GET "LIBHDR"

LET SHOW(COUNT, V) BE
$( WRITEF("%N:", COUNT)
   FOR I = 0 TO COUNT - 1 DO WRCH(V%I < ' ' -> '.', V%I)
   NEWLINE()
$)

LET START() BE
$( LET V = VEC 10
   LET SCREEN, FILE = OUTPUT(), ?
   FOR I = 0 TO 5 DO V%I := 'a' + I
   SELECTOUTPUT(FINDOUTPUT("data"))
   WRBIN(200); WRBLOCK(V, 6); ENDRECORD(); ENDWRITE()
   SELECTOUTPUT(SCREEN)
   SELECTINPUT(FINDINPUT("data"))
   WRITEF("%N*N", RDBIN())
   FOR I = 1 TO 3 DO SHOW(RDBLOCK(V, 4), V)

   WRITEF("%N*N", FINDDIRECT("direct", DA.IN))
   FILE := FINDDIRECT("direct", DA.IO)
   FOR I = 0 TO 2 DO V%I := 'x' + I
   WRITEF("%N*N", WRITEDIRECT(FILE, 2, V, 3))
   CLOSEDIRECT(FILE)
   FILE := FINDDIRECT("direct", DA.OUT)
   V%0 := 'w'
   WRITEDIRECT(FILE, 0, V, 3)
   CLOSEDIRECT(FILE)
   FILE := FINDDIRECT("direct", DA.IN)
   FOR N = 0 TO 4 DO SHOW(READDIRECT(FILE, N, V, 3), V)
$)
