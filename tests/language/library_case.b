// Library names are found in either case, but a definition replaces one only under its own name.
GET "libhdr"

LET Wrch(ch) BE writes("private ")

LET start() BE
{ Wrch('x')
  WRITEF("%n*n", BytesPerWord = bytesperword)
}
