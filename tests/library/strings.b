// Comparing, copying, packing and dividing strings, and the numbers that they spell.
GET "libhdr"

LET number(string) BE TEST string_to_number(string)
THEN writef("%n ", result2)
ELSE writes("no ")

LET start() = VALOF
{ LET s = VEC 20
  LET v = VEC 20
  LET index = 1
  writef("%c%c%c %n %n*n", capitalch('a'), capitalch('Z'), capitalch('{'),
         compch('a', 'A'), compch('b', 'D'))
  writef("%n %n %n %n %n*n", compstring("abc", "ABC"), compstring("abc", "abf"),
         compstring("ab", "abc"), compstring("abc", "ab"), compstring("", ""))
  copystring("copied", s); writef("%s*n", s)
  unpackstring("pack", v); v!1 := 'b'
  writef("%n %c %n ", v!0, v!4, packstring(v, s) = 4 / bytesperword); writef("%s*n", s)
  { index := splitname(s, ':', "a:bc::d", index)
    writef("[%s] %n ", s, index)
  } REPEATWHILE index
  newline()
  number("123"); number("-99"); number("+6_3"); number("#17"); number("-#x7f"); number("#B101")
  number("#o17"); number("'A'"); number(""); number("12a"); number("#8"); number("1 ")
  writef("%n %n*n", str2numb("1x2"), str2numb("-34"))
  RESULTIS 0
}
