// Counting the BCODE instructions of a call.

SECTION "instrcount"
GET "libhdr"
GET "host"

LET nothing() BE RETURN

LET count(procedure, arguments) = VALOF
{ LET v = arguments
  LET before = host_instrcount(1)
  result2 := procedure(v!0, v!1, v!2, v!3, v!4, v!5, v!6, v!7, v!8, v!9, v!10)
  RESULTIS host_instrcount(-1) - before
}

// The cost of counting is found by counting a routine that is a lone RTRN.
LET instrcount(procedure, a, b, c, d, e, f, g, h, i, j, k) = VALOF
{ LET overhead = count(nothing, @a) - 1
  RESULTIS count(procedure, @a) - overhead
}
