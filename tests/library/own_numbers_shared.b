// with: own_numbers_other.b
// One module has the built-in header and the other its own, with other numbers for the same things.
GET "LIBHDR"
GLOBAL $( OTHER:150 $)
LET START() BE $( WRITEF("one %N*N", MULDIV(6, 7, 2)); OTHER() $)
