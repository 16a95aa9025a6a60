// What sdl.b and graphics.b have in common. It follows each of them, and uses their draw_shape.

LET setcolour(colour) BE currcolour := colour

LET moveto(x, y) BE currx, curry := x, y
LET moveby(dx, dy) BE currx, curry := currx + dx, curry + dy

LET drawto(x, y) BE
{ LET x1, y1, x2, y2 = currx, curry, x, y
  draw_shape(shape_line, @x1)
  currx, curry := x, y
}

LET drawby(dx, dy) BE drawto(currx + dx, curry + dy)

LET drawcircle(x, y, size) BE draw_shape(shape_circle, @x)

LET drawstr(x, y, string) BE
{ moveto(x, y)
  FOR i = 1 TO string%0 DO drawch(string%i)
}

LET drawf(x, y, text, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t) BE
{ LET usual = wrch
  moveto(x, y)
  wrch := drawch
  writef(text, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
  wrch := usual
}
