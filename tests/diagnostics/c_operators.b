GET "libhdr"
LET even(n) = n%2 = 0
LET gcd(a, b) = b = 0 -> a, gcd(b, a%b)
LET start() BE
{ LET done, count = FALSE, 0
  WHILE !done DO done := even(gcd(12, 18))
  IF !even(3) | !(count = 1) DO count := ++count
  FOR i = 1 TO 9 DO writen(i%3)
  count := --count
}
