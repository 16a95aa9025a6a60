// A freed vector keeps its contents until its room is used again.
// mistake: it reads each vector after freeing it
GET "libhdr"

LET start() BE
{ LET list, sum = 0, 0
  FOR i = 1 TO 100 DO
  { LET node = getvec(i)
    node!0, node!1 := list, i
    list := node
  }
  WHILE list DO
  { freevec(list)
    sum, list := sum + list!1, list!0
  }
  writef("%n*n", sum)
}
