// rdargs, rdargs2, rditem and findarg on a selected stream.
GET "libhdr"

MANIFEST { upb = 60 }

LET feed(line) BE
{ LET console, stream = output(), findinoutput("RAM:")
  writef("%s => ", line)
  selectoutput(stream); writef("%s*n#", line); selectoutput(console)
  rewindstream(stream); selectinput(stream)
}

LET try(line) BE
{ LET v = VEC upb
  feed(line)
  TEST rdargs2("FROM/A,TO=AS/K,", "N/n,QUIET/S,REST", v, upb)
  THEN writef("%s %s %n %n %s", v!0, v!1 -> v!1, "-", v!2 -> !(v!2), 0, v!3, v!4 -> v!4, "-")
  ELSE writef("error %n", result2)
  writef(" %c*n", rdch())
  endread()
}

LET try_format(format, line, size) BE
{ LET v = VEC upb
  feed(line)
  writef("%n*n", rdargs(format, v, size) ~= 0)
  endread()
}

LET start() = VALOF
{ LET v = VEC upb
  try("a"); try("a 5 b"); try("quiet as x n=-#x10 from = y"); try("*"to*" to *"a ***"b***"*"")
  try("a; b"); try(""); try("a five"); try("a 1 b c"); try("a quiet quiet"); try("a to")
  try("*"open"); try("= a")
  try_format("A/X", "a", upb); try_format("A/S/N", "a", upb); try_format(",,", "a b c", upb)
  try_format("A", "much-too-long-for-the-vector", 2)

  feed("one *"two 2*"=; ")
  FOR i = 1 TO 7 DO { LET kind = rditem(v, upb); writef("%n[%s] ", kind, v) }
  newline()
  writef("%n %n %n %n %n*n", findarg("A,BB=C/K,D", "bb"), findarg("A,BB=C/K,D", "c"),
         findarg("A,BB=C/K,D", "d"), findarg("A,BB=C/K,D", "b"), findarg("A,BB=C/K,D", "k"))
  RESULTIS 0
}
