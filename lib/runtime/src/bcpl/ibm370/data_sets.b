// The 370's other streams. Its log is standard error, and a partitioned data set is a folder.

SECTION "data_sets"
GET "libhdr"
GET "host"

LET findlog() = host_standard(standard_error)

LET writetolog(string) BE
{ LET log = host_standard(standard_error)
  FOR i = 1 TO string%0 DO host_writebyte(log, string%i)
  host_writebyte(log, '*n')
}

LET findterminal(direction) = host_standard(direction = 1 -> standard_input, standard_output)

LET open_member(folder, member, mode) = VALOF
{ LET path = VEC maxstrlength / bytesperword
  LET length = folder%0 + 1 + member%0
  IF length > maxstrlength RESULTIS 0
  FOR i = 1 TO folder%0 DO path%i := folder%i
  FOR i = 1 TO member%0 DO path%(folder%0 + 1 + i) := member%i
  path%0, path%(folder%0 + 1) := length, '/'
  RESULTIS open_stream(path, mode, 0)
}

LET inputmember(folder, member) = open_member(folder, member, mode_read)

LET outputmember(folder, member) = open_member(folder, member, mode_write)

LET endtoinput() = VALOF
{ LET stream = cos
  cos := 0
  UNLESS host_reread(stream) RESULTIS FALSE
  stream!scb_id := id_inscb
  RESULTIS TRUE
}

LET skiprec() BE
{ LET ch = rdch()
  IF ch = '*n' | ch = endstreamch RETURN
} REPEAT
