// status: 70
// stderr: standard output is not open for reading
GET "libhdr"

LET start() BE
{ LET stream = output()
  writes("before*n")
  selectinput(stream); rdch()
  writes("after*n")
}
