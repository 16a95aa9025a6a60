// Copies the file that is named by its argument to the output.
GET "libhdr"

LET start() BE
{ LET arguments = VEC 100
  rdargs("FILE/A", arguments, 100)
  selectinput(findinput(arguments!0))
  { LET ch = rdch()
    IF ch = endstreamch BREAK
    wrch(ch)
  } REPEAT
}
