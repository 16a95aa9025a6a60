// Streams that a program makes itself, from a control block, a buffer and routines to fill or empty
// it. Each routine here stands in for a host call, and passes the host's own streams on to it.

SECTION "own"
GET "libhdr"
GET "host"

EXTERNAL
{ write_any: "$write_any"; flush_any: "$flush_any"; close_any: "$close_any"
  read_any: "$read_any"; unread_any: "$unread_any"; ready_any: "$ready_any"

  write_host: "$host.writebyte"; flush_host: "$host.flush"; close_host: "$host.close"
  read_host: "$host.readbyte"; unread_host: "$host.unreadbyte"; ready_host: "$host.ready"
}

// The stream whose last read found the end, so that stepping back must not move.
STATIC { at_end = 0 }

// The host puts a block's own address in its scb_fd.
LET is_own(stream) = stream & stream!scb_fd ~= stream & id_inscb <= stream!scb_id <= id_appendscb ->
                       TRUE, FALSE

LET apply(routine, stream) = routine & stream!scb_end >= 0 & routine(stream) -> TRUE, FALSE

LET flush_any(stream) = is_own(stream) -> apply(stream!scb_wrfn, stream), flush_host(stream)

LET write_any(stream, byte) = VALOF
{ UNLESS is_own(stream) DO { write_host(stream, byte); RESULTIS TRUE }
  IF stream!scb_pos >= stream!scb_bufend DO
  { UNLESS flush_any(stream) RESULTIS FALSE
    UNLESS stream!scb_buf RESULTIS TRUE
  }
  (stream!scb_buf)%(stream!scb_pos) := byte
  stream!scb_pos +:= 1
  IF stream!scb_end < stream!scb_pos DO stream!scb_end := stream!scb_pos
  stream!scb_write := TRUE
  // A negative type is that of an interactive stream.
  RESULTIS stream!scb_type < 0 & (byte = '*n' | byte = '*p') -> flush_any(stream), TRUE
}

LET read_any(stream) = VALOF
{ UNLESS is_own(stream) RESULTIS read_host(stream)
  WHILE stream!scb_pos >= stream!scb_end DO
  { // A routine that fails may say why in result2.
    result2 := endstreamch
    IF apply(stream!scb_rdfn, stream) LOOP
    IF result2 = timeoutch & stream!scb_timeoutact >= 0 LOOP
    at_end := stream
    IF result2 = timeoutch RESULTIS stream!scb_timeoutact = timeoutch -> timeoutch, endstreamch
    RESULTIS result2 < 0 -> result2, endstreamch
  }
  IF at_end = stream DO at_end := 0
  stream!scb_pos +:= 1
  RESULTIS (stream!scb_buf)%(stream!scb_pos - 1)
}

LET unread_any(stream) = VALOF
{ UNLESS is_own(stream) RESULTIS unread_host(stream)
  IF at_end = stream DO { at_end := 0; RESULTIS TRUE }
  IF stream!scb_pos <= 0 RESULTIS FALSE
  stream!scb_pos -:= 1
  RESULTIS TRUE
}

LET ready_any(stream) = is_own(stream) -> stream!scb_pos < stream!scb_end, ready_host(stream)

// As on Cintcode, the block and its buffer must have come from getvec.
LET close_any(stream) = VALOF
{ LET kept = result2
  UNLESS is_own(stream) RESULTIS close_host(stream)
  IF stream!scb_endfn DO (stream!scb_endfn)(stream)
  host_freevec(stream!scb_buf)
  stream!scb_id := 0
  host_freevec(stream)
  result2 := kept
  RESULTIS TRUE
}
