// `method#(object, ...)` calls through the table that the object's first word points to.
GET "libhdr"

MANIFEST { Area; Scale }

LET area(this) = this!1 * this!1
LET scale(this, by) BE this!1 := this!1 * by

LET start() = VALOF
{ LET methods = VEC 1
  LET square = VEC 1
  methods!Area, methods!Scale := area, scale
  square!0, square!1 := methods, 3
  Scale#(square, 2)
  writef("%n*n", Area#(square))
  RESULTIS 0
}
