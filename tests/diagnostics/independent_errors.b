GET "libhdr"

LET area(width, height) = width * * height

LET start() = VALOF
{ LET total = 0
  FOR i = 1 10 DO total := total + i
  writef("%n*n", totl)
  IF total > 3 DO BREAK
  RESULTIS area(total, 2)
}
