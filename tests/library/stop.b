// status: 3
// stop ends the program from any depth, and an unfinished line still appears.
GET "libhdr"

LET leave() BE stop(3)

LET start() BE
{ writes("unfinished")
  leave()
  writes("not reached")
}
