// Freed room is merged and used again.
GET "libhdr"

LET start() = VALOF
{ LET free, largest, list, sum = memoryfree(), maxvec(), 0, 0
  FOR i = 1 TO 100 DO
  { LET node = getvec(i)
    node!0, node!1 := list, i
    list := node
  }
  WHILE list DO
  { LET node = list
    sum, list := sum + list!1, list!0
    freevec(node)
  }
  writef("%n %n %n*n", sum, memoryfree() = free, maxvec() = largest)
  list := getvec(largest)
  writef("%n %n*n", list ~= 0, getvec(largest))
  RESULTIS 0
}
