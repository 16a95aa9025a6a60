GET "libhdr"
GLOBAL { total: 41; width: 200; height: 200; count; limit }
LET start() BE
{ total, width, height := 0, 80, 24
  count := count + 1
  writen(limit)
}
