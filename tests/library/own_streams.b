// Streams that the program makes, with routines of its own to fill, empty and close them.
GET "libhdr"

STATIC { refills = 0 }

LET make(id, type, bytes) = VALOF
{ LET scb = getvec(scb_upb)
  clear_words(scb, scb_upb + 1)
  scb!scb_id, scb!scb_type := id, type
  scb!scb_buf, scb!scb_bufend := getvec(bytes / bytesperword), bytes
  RESULTIS scb
}

LET empty(scb) = VALOF
{ sawrch('[')
  FOR i = 0 TO scb!scb_pos - 1 DO sawrch(scb!scb_buf%i = '*n' -> '/', scb!scb_buf%i)
  sawrch(']')
  scb!scb_pos, scb!scb_end := 0, 0
  RESULTIS TRUE
}

// Gives "11 ", "22 " and "33 ", and then no more.
LET fill(scb) = VALOF
{ IF refills = 3 RESULTIS FALSE
  refills +:= 1
  scb!scb_buf%0, scb!scb_buf%1, scb!scb_buf%2 := '0' + refills, '0' + refills, ' '
  scb!scb_pos, scb!scb_end := 0, 3
  RESULTIS TRUE
}

LET start() BE
{ LET screen = output()
  LET file, console = make(id_outscb, scbt_file, 4), make(id_outscb, scbt_console, 40)
  LET source = make(id_inscb, scbt_file, 4)
  file!scb_wrfn, file!scb_endfn, console!scb_wrfn, source!scb_rdfn := empty, empty, empty, fill

  selectoutput(file)
  writef("ab*n%n6", 12345)
  endwrite()
  selectoutput(console)
  writes("line*nrest")
  deplete(console)
  selectoutput(screen)
  newline()

  selectinput(source)
  writef("%c", rdch())
  unrdch()
  FOR i = 1 TO 3 DO writef(" %n", readn())
  writef(" %n", binrdch())
  writef(" %n*n", rdch())
  endread()
}
