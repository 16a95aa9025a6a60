// words: 32 36 64
// The routines that take the addresses of bytes.
GET "libhdr"

LET start() = VALOF
{ LET v = getvec(10)
  LET first = v * bytesperword + 1
  copystring("abcdefghij", v)
  sys(Sys_memmovebytes, first + 1, first, 3); writef("%s*n", v)
  writef("%n ", copy_bytes(2, first + 8, '.', 4, first)); writef("%s*n", v)
  writef("%n ", copy_bytes(5, first + 4, '.', 2, first)); writef("%s*n", v)
  RESULTIS 0
}
