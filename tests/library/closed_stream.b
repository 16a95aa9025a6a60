// status: 70
// stderr: is closed, or never was one
GET "libhdr"

LET start() BE
{ LET stream = findoutput("NIL:")
  writes("before*n")
  endstream(stream); selectoutput(stream)
  writes("after*n")
}
