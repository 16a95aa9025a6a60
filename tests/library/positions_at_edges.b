// unrdch steps back after point, and note counts from where appending began.
GET "libhdr"
LET start() BE
{ LET screen, file = output(), findoutput("data")
  LET place = VEC 1
  selectoutput(file)
  FOR i = 0 TO 4999 DO wrch('a' + i MOD 26)
  endwrite()
  selectoutput(screen)

  file := findinput("data")
  selectinput(file)
  place!0, place!1 := 1, 4
  point(file, place)
  writef("%n ", unrdch()); writef("%c*n", rdch())
  endread()

  file := findappend("data")
  note(file, place); writef("%n %n*n", place!0, place!1)
  selectoutput(file); FOR i = 1 TO 8000 DO wrch('x'); selectoutput(screen)
  note(file, place); writef("%n %n*n", place!0, place!1)
}
