// The oldest programs have no procedure START, but a label.
GET "LIBHDR"

LET TWICE(N) = 2 * N

START: $( LET A = 3
          WRITEF("%N*N", TWICE(A))
          FINISH
       $)
