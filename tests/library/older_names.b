// A modern program can use the routines that have no Cintcode number, or define its own.
GET "libhdr"

LET date() = "my own"

LET start() = VALOF
{ LET v = VEC 20
  LET length, stream = ?, findinoutput("RAM:")
  putbyte(v, 1, 'x'); writebin(getbyte(v, 1), 8); flush()
  writef(" %x4 %s %n*n", random(1), date(), stacksize() > 0)
  writef("%n ", readn()); writef("%c*n", terminator)
  { length := readrec(v)
    IF length < 0 BREAK
    writeseg(v, 1); writerec(v, length)
  } REPEAT

  selectoutput(stream); writewords((TABLE 7, 8, 9), 3); selectoutput(findoutput("SYSPRINT"))
  selectinput(stream); stepstream(stream, -2); readwords(v, 1); rewind(); readwords(v + 1, 1)
  writef("%n %n %n*n", v!0, v!1, stepstream(stream, 3))
  fault(4)
  RESULTIS 0
}
