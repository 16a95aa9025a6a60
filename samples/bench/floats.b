// Floats: the area of the Mandelbrot set, and the length of a parabola. The answers are rounded
// until they are the same in single and double precision.

GET "libhdr"

MANIFEST { side = 600; patience = 200; pieces = 1000 }

LET stays(FLT cx, FLT cy) = VALOF
{ LET FLT x, FLT y = 0.0, 0.0
  FOR i = 1 TO patience DO
  { LET FLT xx, FLT yy = x * x, y * y
    IF xx + yy > 4.0 RESULTIS FALSE
    y := 2.0 * x * y + cy
    x := xx - yy + cx
  }
  RESULTIS TRUE
}

LET arc(FLT steepness) = VALOF
{ LET FLT length, FLT dx = 0.0, 1.0 / FLOAT pieces
  FOR i = 1 TO pieces DO
  { LET FLT slope = steepness * dx * FLOAT i
    length := length + dx * sys(Sys_flt, fl_sqrt, 1.0 + slope * slope)
  }
  RESULTIS length
}

LET start() = VALOF
{ LET inside, FLT total, FLT step = 0, 0.0, 2.5 / FLOAT side
  FOR row = 1 TO side DO FOR column = 1 TO side DO
    IF stays(step * FLOAT column - 2.0, step * FLOAT row - 1.25) DO inside +:= 1
  FOR i = 1 TO 4000 DO total := total + arc(FLOAT (i MOD 4))
  writef("%n %n*n", inside / 10000, FIX (total / 100.0))
  RESULTIS 0
}
