// Enough changes of coroutine for them to be compiled, from several depths and in a ring.

GET "libhdr"

GLOBAL { ring: ug; passes }

LET leaves(depth, n) BE
  TEST depth = 0 THEN cowait(n & 255)
  ELSE { leaves(depth - 1, n + 1); leaves(depth - 1, n + 3) }

LET walker(depth) = VALOF { leaves(depth, 0); RESULTIS -1 }

LET runner(place) = VALOF
{ LET baton = cowait(0)
  UNTIL passes = 20000 DO
  { passes +:= 1
    baton := resumeco(ring!((place + 1) MOD 5), (baton * 3 + place) & 1023)
  }
  RESULTIS baton
}

LET start() = VALOF
{ LET tree, sum = createco(walker, 300), 0
  LET runners = VEC 4
  { LET leaf = callco(tree, 13)
    IF leaf < 0 BREAK
    sum := (sum * 5 + leaf) MOD 4093
  } REPEAT
  writef("%n*n", sum)

  ring, passes := runners, 0
  FOR place = 0 TO 4 DO { ring!place := createco(runner, 100); callco(ring!place, place) }
  writef("%n*n", callco(ring!0, 1))

  FOR i = 1 TO 3000 DO
  { LET brief = createco(walker, 100)
    sum := (sum + callco(brief, i & 3)) & 4095
    deleteco(brief)
  }
  writef("%n*n", sum)
  RESULTIS 0
}
