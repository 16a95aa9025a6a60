// In the older dialects a procedure's name and a label are variables.
GET "LIBHDR"

LET GREET() BE WRITES("HELLO ")
LET PART() BE WRITES("GOODBYE ")
LET OTHER() BE WRITES("OTHER ")
LET RUN() BE GREET()

LET START() BE
$( LET P = @OTHER
   RUN()
   GREET := PART
   RUN()
   !P := PART
   OTHER()
   FIRST := SECOND
   GOTO FIRST
FIRST:  WRITES("FIRST ")
SECOND: WRITES("SECOND*N")
$)
