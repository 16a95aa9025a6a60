GET "libhdr"

MANIFEST { Big = 5_000_000_000; Octal = #18; None = #x; Broken = 1/0 }

LET start() BE
{ LET field = SLCT 30:8:0
  writes("2 *q 3")
  wrch('ab')
  wrch('*')
  writes("no end)
  writen(field # 2)
}
