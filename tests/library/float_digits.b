// words: 32
// A single has eight digits, and reading one rounds at each power of ten.
GET "libhdr"

LET start() = VALOF
{ LET stream = findinoutput("RAM:")
  LET console = output()
  writef("%14.12f %14.12f %20.10e*n", 0.1, 1.0 #/ 3.0, #x7F61B1E6)
  selectoutput(stream); writes("3.14159265358979 0.000123 123456789012 ")
  selectoutput(console); rewindstream(stream); selectinput(stream)
  FOR i = 1 TO 3 DO writef("%x8*n", readflt())
  RESULTIS 0
}
