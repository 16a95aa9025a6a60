// Formatted output to standard output, whichever stream is selected and whatever wrch now does.

SECTION "sawritef"
GET "libhdr"
GET "host"

LET sawritef(format, a, b, c, d, e, f, g, h, i, j, k, l, m,
                     n, o, p, q, r, s, t, u, v, w, x, y, z) BE
{ LET usual_wrch, kept = wrch, result2
  wrch := sawrch
  expand(format, @a)
  wrch, result2 := usual_wrch, kept
}
