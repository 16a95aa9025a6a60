// The commands round a VEC that is not reached must not be run where its end would be.
GET "libhdr"

GLOBAL { never: ug; total }

LET body(x) = 1 + VALOF
{ IF never DO
  { LET large = VEC 2000
    large!x := total
    total := total * 29 + large!x
  }
  total := total + x
  total := total * 3
  RESULTIS total
}

LET start() = VALOF
{ never, total := FALSE, 4
  writef("%n*n", callco(createco(body, 100), 5))
  RESULTIS 0
}
