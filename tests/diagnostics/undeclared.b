GET "libhdr"

LET start() BE
{ LET counter = 0
  writefn("%n", countr, Counter, countr)
  helper(unheard.of)
}

LET helper(x) BE RETURN
