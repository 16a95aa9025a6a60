// Opening streams. The host knows the special names, such as "**" and "RAM:".

SECTION "open"
GET "libhdr"
GET "host"

MANIFEST { cannot_open = 100 }

LET open(name, mode, path) = VALOF
{ LET stream = host_open(name, mode, path)
  UNLESS stream DO result2 := cannot_open
  RESULTIS stream
}

LET findinput(name) = open(name, mode_read, 0)

LET pathfindinput(name, path) = open(name, mode_read, path)

LET findoutput(name) = open(name, mode_write, 0)

LET findappend(name) = open(name, mode_append, 0)

LET findinoutput(name) = open(name, mode_update, 0)

LET findupdate(name) = open(name, mode_update, 0)

LET findstream(name, id, path) = open(name, id - id_inscb + mode_read, path)
