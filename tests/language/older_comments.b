|| The comments of the 370 and of TRIPOS. This one isn't /* closed, and has an odd ' quote.
GET "LIBHDR"
LET START() BE   || to the end of the line
$( LET A = 6 |* an aside *| + 1
   LET B = 4 | 1 |* over
                    two lines *|
   LET C = A |**| * B \* so does this run to the end
   WRITEF("%N %N %N %S*N", A, B, C, "|| |** in a string")
$)
