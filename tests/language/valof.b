// VALOF in the middle of an expression, and jumps out of one.
GET "libhdr"

LET sign(n) = VALOF TEST n < 0 THEN RESULTIS -1 ELSE RESULTIS n > 0 -> 1, 0

LET digits(n) = VALOF
{ LET count = 0
  { count, n := count + 1, n / 10
    IF n = 0 RESULTIS count
  } REPEAT
}

LET root(n) = VALOF FOR i = 0 IF i*i >= n RESULTIS i

LET start() = VALOF
{ writef("%n %n %n*n", sign(-5), sign(0), sign(5))
  writef("%n %n*n", digits(12345), root(49))
  writef("%n*n", 100 + VALOF { LET a, b = 2, 3
                               RESULTIS a * VALOF { LET c = 4; RESULTIS b + c }
                             } + 1000)
  writef("%n %n*n", VALOF RESULTIS 1, 2)
  FOR i = 1 TO 9 DO writen(i + VALOF { IF i = 2 LOOP; IF i = 4 BREAK; RESULTIS 0 })
  FOR i = 1 TO 9 DO writen(i = 2 -> LOOP, i = 4 -> BREAK, i)
  newline()
  RESULTIS 0
}
