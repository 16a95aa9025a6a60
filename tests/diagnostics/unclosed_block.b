GET "libhdr"

LET count(n) BE
{ FOR i = 1 TO n DO
  { writen(i)
    newline()
}

LET start() BE count(3)
