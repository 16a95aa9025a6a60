GET "libhdr"

/* Prints a greeting.
LET start() BE writes("hello*n")
