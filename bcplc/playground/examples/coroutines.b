// Primes from a pipeline of coroutines. One counts, and each prime
// that is found adds another, which drops that prime's multiples.

GET "libhdr"

MANIFEST { wanted = 50; stack = 200 }

LET counter() BE FOR n = 2 DO cowait(n)

// initco runs it as far as its first cowait.
LET filter(arguments) BE
{ LET source, prime = arguments!0, arguments!1
  cowait(0)
  { LET n = callco(source)
    IF n MOD prime DO cowait(n)
  } REPEAT
}

LET start() = VALOF
{ LET last = createco(counter, stack)
  FOR found = 1 TO wanted DO
  { LET prime = callco(last)
    writef("%i4%c", prime, found MOD 10 -> ' ', '*n')
    last := initco(filter, stack, last, prime)
  }
  RESULTIS 0
}
