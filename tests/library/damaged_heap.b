// mistake: it stores beyond a vector
// status: 70
// stderr: damaged heap
GET "libhdr"

LET start() BE
{ LET v = getvec(3)
  writes("before*n")
  v!4 := 0; freevec(v)
  writes("after*n")
}
