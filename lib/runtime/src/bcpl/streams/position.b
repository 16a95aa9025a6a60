// Moving about in a stream. A position is two words: a block of 4096 bytes and an offset.

SECTION "position"
GET "libhdr"
GET "host"

LET note(stream, position) = VALOF
{ LET offset = 0
  LET block = host_tell(stream, @offset)
  IF block < 0 RESULTIS FALSE
  // All of a RAM: stream is its block 0.
  IF stream!scb_type = scbt_ram DO block, offset := 0, stream!scb_pos
  IF stream!scb_id = id_appendscb DO
  { block := host_length(stream, @offset) - stream!scb_lblock
    offset := offset - stream!scb_ldata
    IF offset < 0 DO block, offset := block - 1, offset + block_bytes
  }
  position!0, position!1 := block, offset
  RESULTIS TRUE
}

LET point(stream, position) = host_seek(stream, position!0, position!1)

LET rewindstream(stream) = host_seek(stream, 0, 0)

LET rewind() = host_seek(cis, 0, 0)

LET appendstream(stream) = VALOF
{ LET offset = 0
  LET block = host_length(stream, @offset)
  RESULTIS stream!scb_id = id_inoutscb -> host_seek(stream, block, offset), FALSE
}

LET stepstream(stream, words) = VALOF
{ LET offset, extra_bytes = 0, 0
  LET block = host_tell(stream, @offset)
  LET extra_blocks = host_muldiv(words, bytesperword, block_bytes, @extra_bytes)
  RESULTIS block < 0 -> FALSE, host_seek(stream, block + extra_blocks, offset + extra_bytes)
}
