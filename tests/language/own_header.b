// A program that declares the library's globals itself gets the numbering that they agree with.
GLOBAL { start: 1; wrch: 14; writes: 60; writef: 76 }

LET start() BE
{ writes("classic numbers")
  writef(" in a %s program", "modern")
  wrch('*n')
}
