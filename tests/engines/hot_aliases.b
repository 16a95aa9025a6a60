// In a hot loop, a store through a pointer still changes the local, global or static that it names.

GET "libhdr"

GLOBAL { g: ug; after_g }
STATIC { s = 0 }

LET bump(p, n) BE !p := (!p + n) & 4095

LET start() = VALOF
{ LET before, x, after_x = 0, 0, 0
  LET places = VEC 4
  g, after_g := 0, 0
  places!0, places!1, places!2, places!3, places!4 := @x, @x + 1, @g, @g + 1, @s
  FOR i = 1 TO 20000 DO
  { bump(places!(i MOD 5), i & 63)
    before := (before + x + after_x + g + after_g + s) & 4095
  }
  writef("%n %n %n %n %n %n*n", before, x, after_x, g, after_g, s)
  RESULTIS 0
}
