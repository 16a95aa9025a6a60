// status: 70
// stderr: abort(999) was called
GET "libhdr"

LET start() BE
{ LET code = 999
  writes("before*n")
  abort(code)
  writes("after*n")
}
