// instrcount counts the same on every engine, and passes the result on in result2.

GET "libhdr"

LET spin(n) = VALOF { FOR i = 1 TO n LOOP; RESULTIS n }

LET start() = VALOF
{ LET ten, twenty, thirty = instrcount(spin, 10), instrcount(spin, 20), instrcount(spin, 30)
  writef("%n %n %n*n", result2, twenty > ten, thirty - twenty = twenty - ten)
  RESULTIS 0
}
