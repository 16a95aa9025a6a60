// words: 32 64
// Rounding, padding and signs in %f and %e.
GET "libhdr"

LET show(x) BE writef("[%9.3f] [%1.0f] [%3.1f] [%12.3e] [%e]*n", x, x, x, x, x)

LET start() = VALOF
{ show(0.0); show(1.0); show(-1.5); show(0.0625); show(-0.00024); show(9.99996)
  show(1234.5); show(-97.96001); show(1e10); show(2.5e-20); show(0.5)
  writeflt(3.25, 0, -1); writee(3.25, 20, 0); newline()
  RESULTIS 0
}
