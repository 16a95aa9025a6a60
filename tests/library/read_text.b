// Standard input: readn, unrdch, carriage returns and the end of the stream.
GET "libhdr"

LET start() = VALOF
{ FOR i = 1 TO 5 DO
  { LET n = readn()
    LET failure = result2
    writef("%n %n %c*n", n, failure, rdch())
  }
  writef("%n ", rdch()); writef("%n ", binrdch()); writef("%n ", sardch())
  writef("%n ", sys(Sys_sardch)); writef("%n*n", sys(Sys_pollsardch))
  // Undoing a read at the end leaves the stream at its end.
  writef("%n ", readn()); writef("%n ", rdch()); unrdch(); writef("%n*n", rdch())
  RESULTIS 0
}
