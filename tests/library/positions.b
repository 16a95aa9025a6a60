// note, point and records, in a file of several blocks and in a RAM: stream.
GET "libhdr"

MANIFEST { length = 100 }

LET exercise(stream) BE
{ LET record = VEC length
  LET position = VEC 1
  writef("%n ", setrecordlength(stream, length))
  setbulk(stream, 90)
  FOR number = 89 TO 0 BY -1 DO
  { FOR i = 0 TO length - 1 DO record%i := 32 + number + i
    put_record(record, number, stream)
  }
  writef("%n ", get_record(record, 40, stream)); writef("%n %n ", record%0, record%99)
  writef("%n ", recordnote(stream))
  selectinput(stream)
  recordpoint(stream, 85); binrdch(); note(stream, position)
  writef("(%n %n) %n ", position!0, position!1, binrdch())
  rewindstream(stream); writef("%n ", binrdch())
  point(stream, position); writef("%n ", binrdch())
  writef("%n*n", get_record(record, 90, stream))
  endstream(stream)
}

LET start() = VALOF
{ exercise(findinoutput("records.tmp"))
  exercise(findinoutput("RAM:"))
  deletefile("records.tmp")
  RESULTIS 0
}
