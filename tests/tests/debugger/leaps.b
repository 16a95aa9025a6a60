GET "libhdr"
STATIC { home = 0; exit = 0 }
LET dive(n) BE
{ IF n = 0 DO longjump(home, exit)
  dive(n - 1)
  writes("not reached*n")
}
LET count(n) BE
{ cowait(n)
  n := n + 1
} REPEAT
LET sum(v, upb) = upb + 1
LET start() = VALOF
{ LET co, got = createco(count, 100), 0
  got := callco(co, 10)
  got := callco(co, 0)
  home, exit := level(), out
  dive(3)
  got := 0
out:
  got := got + aptovec(sum, 4)
  RESULTIS got + 1
}
