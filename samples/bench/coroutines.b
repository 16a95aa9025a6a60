// Coroutines: two walk a tree of calls, and a third merges what they yield.

GET "libhdr"

MANIFEST { depth = 20; finished = #x7FFFFFF }

LET walk(low, levels, gap) BE UNLESS levels = 0 DO
{ LET middle = low + (gap << levels - 1)
  walk(low, levels - 1, gap)
  cowait(middle)
  walk(middle, levels - 1, gap)
}

LET multiples(gap) = VALOF
{ walk(0, depth, gap)
  RESULTIS finished
}

LET merge() = VALOF
{ LET threes, fives = createco(multiples, 300), createco(multiples, 300)
  LET a, b = callco(threes, 3), callco(fives, 5)
  UNTIL a = finished & b = finished DO
    TEST a <= b THEN { cowait(a); a := callco(threes) } ELSE { cowait(b); b := callco(fives) }
  RESULTIS finished
}

LET start() = VALOF
{ LET merged, sum = createco(merge, 300), 0
  { LET value = callco(merged)
    IF value = finished BREAK
    sum := (sum * 31 + value) & #xFFFFFF
  } REPEAT
  writef("%n*n", sum)
  RESULTIS 0
}
