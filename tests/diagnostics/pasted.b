GET "libhdr"

LET start() BE
{ writes(“hello*n”)
  wrch(‘a’)
  writen(3 – 1)
  writen(2 ^ 3)
}
