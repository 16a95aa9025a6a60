// SWITCHON with dense and sparse cases, falling through, and nested.
GET "libhdr"

MANIFEST { Red; Green; Blue }

LET colour(c) = VALOF SWITCHON c INTO
{ CASE Red:   RESULTIS "red"
  CASE Green: RESULTIS "green"
  CASE Blue:  RESULTIS "blue"
  DEFAULT:    RESULTIS "other"
}

LET sparse(n) BE SWITCHON n INTO
{ CASE -1000: writes("a")
  CASE 'x':
  CASE 7*7:   writes("b"); ENDCASE
  CASE 30000: { LET m = n / 10000
                SWITCHON m INTO { CASE 3: writes("c"); ENDCASE; DEFAULT: writes("?") }
                IF m = 3 ENDCASE
              }
              writes("?")
  CASE 5:
}

LET start() = VALOF
{ FOR c = -1 TO 3 DO writef("%s ", colour(c))
  newline()
  sparse(-1000); sparse('x'); sparse(49); sparse(30000); sparse(5); sparse(6)
  newline()
  FOR i = 1 TO 5 SWITCHON i INTO
  { CASE 2: LOOP
    CASE 4: BREAK
    DEFAULT: writen(i)
  }
  SWITCHON 1 INTO { }
  newline()
  RESULTIS 0
}
