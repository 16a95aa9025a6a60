// Where a header has the usual numbers, a name of its own for one of them still reaches the library.
GLOBAL $( START:1; WRITEF:76; PRINT:60; COUNT:14 $)
LET START() BE
$( COUNT := 3
   PRINT("abbreviated ")
   WRITEF("%N*N", COUNT)
$)
