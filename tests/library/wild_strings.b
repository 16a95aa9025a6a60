// words: 32 36 64
GET "libhdr"
LET start() BE
{ writef("%s %s %s ", 1000000000, -5, "good")
  writef(1000000000)
  newline()
}
