// The Mandelbrot set in characters. FLT marks a variable as a float,
// which needs a word of 32 or 64 bits.

GET "libhdr"

MANIFEST { columns = 72; rows = 23; limit = 40 }

// How many steps z := z*z + c takes to escape, for c = cx + i cy.
LET escape(FLT cx, FLT cy) = VALOF
{ LET FLT x, FLT y = 0.0, 0.0
  FOR step = 0 TO limit - 1 DO
  { LET FLT xx, FLT yy = x * x, y * y
    IF xx + yy > 4.0 RESULTIS step
    y := 2.0 * x * y + cy
    x := xx - yy + cx
  }
  RESULTIS limit
}

LET start() = VALOF
{ LET shades = "   ..,,:-=+oO%"
  FOR row = 0 TO rows - 1 DO
  { FOR column = 0 TO columns - 1 DO
    { LET steps = escape(FLOAT column / 24.0 - 2.2, FLOAT row / 10.0 - 1.1)
      wrch(steps = limit -> '@', shades % (steps < shades%0 -> steps + 1, shades%0))
    }
    newline()
  }
  RESULTIS 0
}
