// args: 12 "a b"
// A program with no other way to its arguments reads them as its first line.
GET "libhdr"
LET start() BE
{ writef("%n %n [", readn() + 1, findarg("X,Y", "y"))
  { LET ch = rdch()
    IF ch = endstreamch BREAK
    wrch(ch = '*n' -> '/', ch)
  } REPEAT
  writes("]*n")
}
