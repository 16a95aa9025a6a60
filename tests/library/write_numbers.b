// The routines that write integers and strings.
GET "libhdr"

LET bar() BE wrch('|')

LET start() = VALOF
{ writen(0); bar(); writen(-7); bar(); writen(32767); bar(); writen(-32767 - 1); newline()
  writed(42, 5); bar(); writed(-42, 5); bar(); writed(12345, 2); bar(); writed(1, -3); newline()
  writez(42, 5); bar(); writez(-42, 5); bar(); writez(0, 0); newline()
  writeu(42, 5); bar(); writeu(7, 0); bar(); writeu(32767, 3); newline()
  writehex(#x1BC, 4); bar(); writehex(#x1BC, 2); bar(); writehex(-1, 4); bar(); writehex(9, 0)
  newline()
  writeoct(#755, 5); bar(); writeoct(#755, 1); bar(); writehex(1, 20); newline()
  writes(""); bar(); writet("ab", 5); bar(); writet("abcdef", 3); bar(); writes(0); newline()
  binwrch('x'); newpage(); newline()
  RESULTIS 0
}
