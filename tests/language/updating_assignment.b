// `op:=` on every kind of place.
GET "libhdr"

MANIFEST { Middle = SLCT 4:4:1 }
STATIC { s = 1 }

LET start() = VALOF
{ LET x, y = 100, 3
  LET v = VEC 2
  x +:= 5; x -:= 1; x *:= 2; x /:= 4; x MOD:= 30
  y <<:= 4; y >>:= 1; y |:= 5; y &:= 15; y XOR:= 1
  s EQV:= 3
  writef("%n %n %n*n", x, y, s)
  x, y +:= 1, 2
  writef("%n %n*n", x, y)
  v!0, v!1, v!2 := 10, #x123, 0
  !v -:= 3; v!0 *:= y
  Middle OF v +:= 15
  writef("%n %x3*n", v!0, v!1)
  (v+2)%1 +:= 200; (v+2)%1 +:= 100
  writef("%n %n*n", (v+2)%0, (v+2)%1)
  x := v
  x !:= 1
  v!2 := v
  v!2 !:= 0
  writef("%x3 %n*n", x, v!2)
  RESULTIS 0
}
