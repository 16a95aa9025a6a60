// flags: --command-line
// args: seven
// rdargs takes the line once, and standard input follows it.
GET "libhdr"
LET start() BE
{ LET v = VEC 20
  rdargs("WORD", v, 20)
  writef("%s %n*n", v!0, readn())
}
