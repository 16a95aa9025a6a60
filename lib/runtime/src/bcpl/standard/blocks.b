// The 1979 standard's block, binary and direct streams. Sizes count bytes, and block n of a direct
// file starts n blocks from its beginning.

SECTION "blocks"
GET "libhdr"
GET "host"

MANIFEST { no_such_block = 1 }

LET read_block(stream, buffer, size) = VALOF
{ LET count = read_bytes(stream, buffer, size)
  IF count > 0 RESULTIS count
  result2 := endstreamch
  RESULTIS -1
}

LET rdblock(buffer, size) = read_block(cis, buffer, size)

LET wrblock(buffer, size) = VALOF { write_bytes(cos, buffer, size); RESULTIS 0 }

LET rdbin() = host_readbyte(cis)

LET wrbin(byte) BE host_writebyte(cos, byte)

LET endrecord() BE host_writebyte(cos, '*n')

// Opening to write keeps the blocks that the file has, and makes the file if there is none.
LET finddirect(name, access) = VALOF
{ LET stream = open_stream(name, access = da_in -> mode_read, mode_update, 0)
  IF stream | access = da_in RESULTIS stream
  close_stream(open_stream(name, mode_append, 0))
  RESULTIS open_stream(name, mode_update, 0)
}

LET seek_block(file, number, size) = VALOF
{ LET offset = 0
  LET block = host_muldiv(number, size, block_bytes, @offset)
  RESULTIS number >= 0 & size > 0 -> host_seek(file, block, offset), FALSE
}

LET failure() = VALOF { result2 := no_such_block; RESULTIS -1 }

LET readdirect(file, number, buffer, size) =
  seek_block(file, number, size) -> read_block(file, buffer, size), failure()

// Blocks before this one that have never been written are filled with zeros.
LET writedirect(file, number, buffer, size) = VALOF
{ LET offset, wanted_offset = 0, 0
  LET wanted = host_muldiv(number, size, block_bytes, @wanted_offset)
  LET block = host_length(file, @offset)
  IF number < 0 | size <= 0 | block < 0 RESULTIS failure()
  host_seek(file, block, offset)
  WHILE block < wanted | block = wanted & offset < wanted_offset DO
  { host_writebyte(file, 0)
    offset := offset + 1
    IF offset = block_bytes DO block, offset := block + 1, 0
  }
  UNLESS seek_block(file, number, size) RESULTIS failure()
  write_bytes(file, buffer, size)
  RESULTIS 0
}

LET closedirect(file) BE close_stream(file)
