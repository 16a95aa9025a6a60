// This looks classic, but currentdir marks it as Cintcode's, where users' globals start at 200.
GET "LIBHDR"
LET start() BE $( writef("%N %N*N", currentdir, ug) $)
