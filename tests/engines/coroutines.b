// Each way of creating, changing and deleting a coroutine.

GET "libhdr"

GLOBAL { first: ug; second }

LET accumulate(n) = VALOF
{ LET total = 0
  WHILE n DO { total +:= n; n := cowait(total) }
  RESULTIS -total
}

LET pass_on(n) = VALOF
{ writef("first has %n*n", n)
  n := resumeco(second, n + 1)
  writef("first again has %n*n", n)
  RESULTIS n
}

LET answer(n) = VALOF
{ writef("second has %n, and first is %s*n", n, first!co_parent -> "active", "suspended")
  RESULTIS n * 10
}

LET with_arguments(arguments) = VALOF
{ LET a, b = arguments!0, arguments!1
  RESULTIS a * cowait(b)
}

LET start() = VALOF
{ LET adder, root = createco(accumulate, 200), currco
  FOR n = 3 TO 0 BY -1 DO writef("%n ", callco(adder, n))
  writef("and afresh %n*n", callco(adder, 7))

  first, second := createco(pass_on, 300), createco(answer, 300)
  writef("start has %n*n", callco(first, 1))
  writef("start has %n*n", callco(first, 5))

  { LET scaled = initco(with_arguments, 200, 6, 9)
    LET reply = result2
    writef("%n %n*n", reply, callco(scaled, 7))
    writef("%n %n %n*n", deleteco(first), deleteco(scaled), deleteco(adder))
  }
  writef("%n %n*n", colist = second, currco = root)
  RESULTIS 0
}
