// mistake: it frees a vector twice
// status: 70
// stderr: is already free
GET "libhdr"

LET start() BE
{ LET v = getvec(3)
  writes("before*n")
  freevec(v); freevec(v)
  writes("after*n")
}
