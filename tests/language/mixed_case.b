SECTION "mixed"
get "libhdr"
Manifest { Two = 2 }
LET start() be writef("%n*n", two)
