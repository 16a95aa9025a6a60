// status: 70
// stderr: there is no output stream
GET "libhdr"

LET start() BE
{ writes("before*n")
  endwrite()
  writes("after*n")
}
