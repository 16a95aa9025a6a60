SECTION "shapes"
GET "libhdr"

EXTERNAL { area; describe; calls }
STATIC { calls = 0 }

LET area(kind, side) = VALOF
{ calls +:= 1
  writef("[%s]", describe(kind))
  SWITCHON kind INTO
  { CASE 1: RESULTIS side * side
    CASE 100: RESULTIS 6 * side * side
    CASE 1000: RESULTIS side!TABLE 1, 2, 3
  }
}
