// A pointer to one static reaches all those of its section, named or not; likewise for globals.
GET "libhdr"

GLOBAL { low: ug; middle; high }
STATIC { first = 1; unnamed = 2 }

LET between() = TABLE 7, 8

STATIC { third = 3; last = 4 }

LET set(p, offset, value) BE p!offset := value
LET set_before(p, value) BE p!-1 := value

LET start() = VALOF
{ LET statics, globals, p = 0, 0, @third
  writef("%n %n %n %n %n*n", p!-2, p!-1, p!0, p!1, between()!1)
  FOR i = 1 TO 8000 DO
  { p!-2 := i & 1
    set(p, 1, i & 2)
    statics := statics + first + last
    set_before(@middle, i & 1)
    (@middle)!1 := i & 2
    globals := globals + low + high
  }
  writef("%n %n*n", statics, globals)
  RESULTIS 0
}
