// words: 32 36 64
// stderr: `%s` writes a string, but is given a number
GET "libhdr"
LET start() BE
{ writef("%s %s %s ", 1000000000, -5, "good")
  writef(1000000000)
  newline()
}
