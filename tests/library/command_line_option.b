// flags: --command-line
// The option gives even a classic program with no arguments a first line.
GET "LIBHDR"
LET START() BE $( WRITEF("%N ", RDCH()); WRITEF("%N*N", READN()) $)
