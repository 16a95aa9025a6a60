GET "libhdr"
GLOBAL { later: ug }
LET add(a, b) = a + b
LET show(a, b) BE writef("%n %n*n", a, b)
LET either(a, b) = VALOF TEST a THEN RESULTIS b + 1 ELSE RESULTIS add(1, b)
LET double(x) BE x := x * 2
LET start() BE
{ writen(add(1))
  writen(add(1, 2, 3))
  show(1)
  writen(either(1))
  later()
  writed(5)
  writes("%n*n", 5)
  writen(double(4))
  writen(show(1, 2))
}
LET later(n) BE writen(n)
