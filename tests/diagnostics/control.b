GET "libhdr"

LET start() BE
{ SWITCHON randno(5) INTO
  { CASE 1: BREAK
    CASE 2: { LET x = 1
              CASE 3: writen(x)
            }
    CASE 3-2: LOOP
    DEFAULT:
    DEFAULT:
  }
  CASE 4: ENDCASE
  NEXT
  MATCH (1) : 1 => 2 .
  RESULTIS 0
}
