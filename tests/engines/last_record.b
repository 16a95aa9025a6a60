// A choice between two fields of a record faults only if the chosen one is outside memory.
// flags: --memory 32768
// status: 70
// stderr: address 32768 is outside memory
// mistake: it uses the last words of memory

GET "libhdr"

LET walk(node, steps, turn) = VALOF
{ FOR i = 1 TO steps DO node := i = turn -> node!2, node!1
  RESULTIS node
}

LET start() = VALOF
{ LET last = 32766
  LET one = VEC 2
  LET other = VEC 2
  one!1, one!2 := other, last
  other!1, other!2 := one, one
  last!1 := last
  writef("%n*n", walk(one, 30000, 0) = one)
  writef("%n*n", walk(one, 30000, 20001))
  walk(last, 30000, 29999)
  RESULTIS 0
}
