// status: 70
// stderr: there is no output stream
GET "libhdr"

LET start() BE
{ LET stream = findoutput("NIL:")
  writes("before*n")
  selectoutput(stream); endwrite()
  writes("after*n")
}
