// In the older dialects a CASE may stand inside a block that has declarations.
GET "LIBHDR"

LET TRY(N) BE SWITCHON N INTO
$( CASE 1: $( LET X = 10
              WRITEF("%N ", X)
      CASE 2: X := 20
              WRITEF("%N ", X + N)
              ENDCASE
           $)
   DEFAULT: WRITES("DEFAULT")
$)

LET START() BE
$( FOR I = 1 TO 3 DO TRY(I)
   NEWLINE()
$)
