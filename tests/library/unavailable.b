// status: 70
// stderr: loadseg is not available
GET "libhdr"

LET start() BE
{ LET name = "other"
  writes("before*n")
  loadseg(name)
  writes("after*n")
}
