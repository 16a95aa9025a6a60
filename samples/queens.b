// Counts the ways to place n queens on an n by n board so that none attacks another.
// A set of columns is a word with one bit for each.

GET "libhdr"

// The ways to fill the remaining rows. `left` and `right` are the columns of
// this row that the queens above attack along their diagonals.
LET ways(all, taken, left, right) = taken = all -> 1, VALOF
{ LET free = all & ~(taken | left | right)
  LET count = 0
  WHILE free DO
  { LET queen = free & -free  // The lowest bit that is set.
    free := free - queen
    count := count + ways(all, taken | queen, (left | queen) << 1, (right | queen) >> 1)
  }
  RESULTIS count
}

LET start() = VALOF
{ FOR n = 1 TO 8 DO
    writef("%n queens: %i2 ways*n", n, ways((1 << n) - 1, 0, 0, 0))
  RESULTIS 0
}
