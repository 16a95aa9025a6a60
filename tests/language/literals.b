// Numbers, characters and strings.
GET "libhdr"

LET dump(s) BE
{ FOR i = 1 TO s%0 DO writef("%x2", s%i)
  newline()
}

LET start() = VALOF
{ writef("%n %n %n %n %n %n*n", 1_000, #17, #o17, #b1010_1010, #xFf, #X1_0)
  writef("%n %n %n %n %n*n", 'a', '*n', '*'', '**', '"')
  dump("*n*t*s*c*p*b*e*"*'***N")
  dump("*x41*X7e*101*0")
  dump("*#00e9*#20AC*##0001_F600")
  dump("*#g*#4566")
  writef("%n %n*n", '*#20AC', '*#g*#4566')
  writes("one *
         *two * // between the parts
         *three*n")
  writef("%n*n", ""%0)
  RESULTIS 0
}
