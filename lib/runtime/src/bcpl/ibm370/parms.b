// The 370's PARM field, which here is the program's arguments with spaces between them.

SECTION "parms"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.parms" }

STATIC { parms = 0 }

LET append(ch) BE
{ IF parms%0 = maxstrlength DO host_fail("the arguments are longer than the 255 bytes of PARMS", 0)
  parms%0 := parms%0 + 1
  parms%(parms%0) := ch
}

LET initialise() BE
{ parms := host_getvec(maxstrlength / bytesperword)
  UNLESS parms DO host_fail("the heap has no room for the program's arguments", 0)
  parms%0 := 0
  FOR index = 1 TO host_enquire(ask_argument_count) - 1 DO
  { LET argument = host_argument(index)
    IF index > 1 DO append(' ')
    FOR i = 1 TO argument%0 DO append(argument%i)
  }
}

LET findparm() = VALOF
{ LET stream = host_open("RAM:", mode_update, 0)
  UNLESS stream RESULTIS 0
  FOR i = 1 TO parms%0 DO host_writebyte(stream, parms%i)
  host_writebyte(stream, '*n')
  host_seek(stream, 0, 0)
  RESULTIS stream
}
