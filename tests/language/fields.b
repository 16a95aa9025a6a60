// SLCT and OF.
GET "libhdr"

MANIFEST { Low = SLCT 4:0:0; High = SLCT 4:8:0; Rest = SLCT 4:1; Whole = SLCT 1 }

LET start() = VALOF
{ LET v = VEC 1
  v!0, v!1 := #x1234, #x0567
  writef("%n %n %x2 %x4*n", Low OF v, High::v, Rest OF v, Whole OF v)
  High OF v := #xFF
  SLCT 3:1:1 OF v := 0
  writef("%x4 %x4*n", v!0, v!1)
  v!0 := -1
  writef("%n %n*n", High OF v, Whole)
  RESULTIS 0
}
