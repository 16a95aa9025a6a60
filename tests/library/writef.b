// stderr: `%q` is not a directive
// Every directive of writef but those for floats.
GET "libhdr"

LET start() = VALOF
{ writef("%s|%c|%n|%S|%C|%N*n", "one", '2', -3, "four", '5', 6)
  writef("%i4|%IA|%ia|%12i|%d3|%i0*n", 1, -2, 3, 4, 5, 6)
  writef("%z4|%6z|%u4|%t5|%8t|*n", 1, -2, 3, "ab", "cd")
  writef("%x3|%X1|%6x|%o3|%b5|%12b*n", 255, 255, 255, 8, 5, 5)
  writef("%8.2d|%8.2d|%8.2d|%3.1d|%6d|%5.3D*n", 12345, -12345, -5, 12345, 12, 7)
  writef("%n %+%n %$%n %-%n*n", 1, 2, 3, 4, 5)
  FOR n = 0 TO 2 DO writef("%p\is\are\ %-%n cat%-%ps, %-%P\\none\.*n", n)
  writef("[%f] %n*n", "%n and %f", 1, "%c", 'x', 2)
  writef("%m %n*n", 17, 18)
  writef("100%% %q%! %5s|%3n|%2c*n", "s", 1, 'c')
  writef("%#%#%#|%#%#%#*n", 'A', #xE9, #x20AC, GB2312, 4566, UTF8)
  writef("%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n%n*n",
         1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6)
  result2 := 99
  writef(0)
  writef(" %n*n", result2)
  RESULTIS 0
}
