GET "libhdr"
LET start() BE
{ LET n, FLT x = 7, 1.5
  writef("total %d*n", n)
  writef("%d apples*n", n)
  writef("*t%i items*n", n)
  writef("%5d*n", n)
  writef("%ld*n", n)
  writef("%x*n", n)
  writef("%f*n", x)
  writef("%.2f*n", x)
  writef("%n*n", x)
  writef("%s*n", n)
  writef("%n*n", "seven")
  writef("%n and %s*n", n)
  writef("done%n")
  writef("n is*n", n)
  writef("100% sure*n")
}
