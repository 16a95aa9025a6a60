// words: 32 64
// What no word holds is fixed to minint, and what is no number is written as a word.
GET "libhdr"

LET same(x) = x

LET start() BE
{ LET FLT zero = same(0)
  LET FLT big = 1.0 / zero
  LET FLT limit = -FLOAT minint
  LET count = 0
  writef("[%6.2f] [%6.2f] [%6.2f] [%9.2e]*n", big, -big, big - big, big)
  FOR i = 1 TO 30000 IF FIX (limit * FLOAT i) = minint DO count +:= 1
  writef("%n %n %n ", count, FIX 1e30 = minint, FIX (big - big) = minint)
  writef("%n %n*n", FIX -big = minint, FIX (limit / 2.0) = (1 << bitsperword - 2))
}
