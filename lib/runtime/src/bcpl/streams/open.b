// Opening streams. The host knows the special names, such as "**" and "RAM:".

SECTION "open"
GET "libhdr"
GET "host"

MANIFEST { cannot_open = 100 }

LET open_stream(name, mode, path) = VALOF
{ LET stream = host_open(name, mode, path)
  UNLESS stream DO result2 := cannot_open
  // The positions of a stream that appends count from where it began.
  IF stream & stream!scb_id = id_appendscb DO
    stream!scb_lblock := host_length(stream, @stream!scb_ldata)
  RESULTIS stream
}

LET findinput(name) = open_stream(name, mode_read, 0)

LET pathfindinput(name, path) = open_stream(name, mode_read, path)

LET findoutput(name) = open_stream(name, mode_write, 0)

LET findappend(name) = open_stream(name, mode_append, 0)

LET findinoutput(name) = open_stream(name, mode_update, 0)

LET findupdate(name) = open_stream(name, mode_update, 0)

LET findstream(name, id, path) = open_stream(name, id - id_inscb + mode_read, path)
