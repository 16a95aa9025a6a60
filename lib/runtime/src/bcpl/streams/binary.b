// Reading and writing bytes that are not text.

SECTION "binary"
GET "libhdr"
GET "host"

LET binrdch() = host_readbyte(cis)

LET binwrch(byte) = wrch(byte)

// Fills v%0 to v%(count-1), and returns how many bytes there were before the end of the stream.
LET read_bytes(stream, v, count) = VALOF
{ LET done = 0
  WHILE done < count DO
  { LET byte = host_readbyte(stream)
    IF byte = endstreamch BREAK
    v%done := byte
    done := done + 1
  }
  RESULTIS done
}

LET write_bytes(stream, v, count) BE FOR i = 0 TO count - 1 DO host_writebyte(stream, v%i)

// These go a word at a time, because a count of bytes might not fit a word.
LET readwords(v, count) = VALOF
{ LET done = 0
  WHILE done < count & read_bytes(cis, v + done, bytesperword) = bytesperword DO
    v!done, done := v!done & byte_bits, done + 1
  RESULTIS done
}

LET writewords(v, count) = VALOF
{ FOR i = 0 TO count - 1 DO write_bytes(cos, v + i, bytesperword)
  RESULTIS count > 0
}
