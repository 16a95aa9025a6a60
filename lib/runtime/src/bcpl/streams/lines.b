// Lines of text as packed vectors, which have no length byte.

SECTION "lines"
GET "libhdr"
GET "host"

LET readrec(v) = VALOF
{ LET length, ch = 0, rdch()
  IF ch = endstreamch RESULTIS -1
  UNTIL ch = '*n' | ch = endstreamch DO
  { v%length := ch
    length := length + 1
    ch := rdch()
  }
  RESULTIS length
}

LET writeseg(v, length) BE FOR i = 0 TO length - 1 DO wrch(v%i)

LET writerec(v, length) BE
{ writeseg(v, length)
  wrch('*n')
}
