// A stream as a row of records of one length, numbered from 0.

SECTION "records"
GET "libhdr"
GET "host"

LET setrecordlength(stream, bytes) = VALOF
{ LET previous = stream!scb_reclen
  stream!scb_reclen := bytes
  RESULTIS previous
}

LET seek_record(stream, number) = VALOF
{ LET offset = 0
  LET block = host_muldiv(number, stream!scb_reclen, block_bytes, @offset)
  RESULTIS stream!scb_reclen > 0 -> host_seek(stream, block, offset), FALSE
}

LET recordpoint(stream, number) = seek_record(stream, number)

LET recordnote(stream) = VALOF
{ LET length, offset, spare, whole = stream!scb_reclen, 0, 0, 0
  LET block = host_tell(stream, @offset)
  IF block < 0 | length <= 0 RESULTIS -1
  whole := host_muldiv(block, block_bytes, length, @spare)
  RESULTIS whole + (spare + offset) / length
}

LET get_record(v, number, stream) = VALOF
{ LET length = stream!scb_reclen
  UNLESS seek_record(stream, number) RESULTIS FALSE
  RESULTIS read_bytes(stream, v, length) = length
}

LET put_record(v, number, stream) = VALOF
{ UNLESS seek_record(stream, number) RESULTIS FALSE
  write_bytes(stream, v, stream!scb_reclen)
  RESULTIS TRUE
}

// Writes this many records of zeros at the start of the stream.
LET setbulk(stream, count) = VALOF
{ UNLESS host_seek(stream, 0, 0) RESULTIS FALSE
  FOR record = 1 TO count DO FOR i = 1 TO stream!scb_reclen DO host_writebyte(stream, 0)
  RESULTIS host_seek(stream, 0, 0)
}
