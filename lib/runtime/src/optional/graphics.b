// The routines that graphics.h declares.

MANIFEST
{ longest_side = 16384
  palette_colours = 256
  bmp_info_bytes = 40; bmp_header_bytes = 14 + bmp_info_bytes
  dots_per_metre = 11811 // 300 to the inch
}

// Colours

// A colour of the 8-bit cube, which has 7 levels of red and 6 each of green and blue.
LET cube_colour(index) = VALOF
{ LET n = index < 2 -> 0, index > 253 -> 251, index - 2
  RESULTIS 255 * (n / 36) / 6 << 16 | 51 * (n / 6 MOD 6) << 8 | 51 * (n MOD 6)
}

// The rainbow fades from each of these colours to the next.
LET rainbow_stops() = TABLE #x000000, #xFF00FF, #x0000FF, #x00FFFF, #x00FF00, #xFFFF00, #xFF0000,
                            #xFFFFFF
LET rainbow_places() = TABLE 0, 30, 70, 110, 150, 190, 230, 255

LET rainbow_colour(index) = VALOF
{ LET stops, places = rainbow_stops(), rainbow_places()
  LET stop, first, colour = 1, 0, 0
  WHILE index > places!stop DO { first := places!stop + 1; stop := stop + 1 }
  FOR shift = 0 TO 16 BY 8 DO
  { LET fading = (stops!(stop - 1) >> shift & 255) * (places!stop - index)
    LET growing = (stops!stop >> shift & 255) * (index - first)
    colour := colour | (fading + growing) / (places!stop - first) << shift
  }
  RESULTIS colour
}

// The values are in the rainbow's order.
LET name_colours(values) BE
{ col_black, col_majenta, col_blue, col_cyan := values!0, values!1, values!2, values!3
  col_green, col_yellow, col_red, col_white := values!4, values!5, values!6, values!7
}

// The canvas

LET opengraphics(width, height, mode) = VALOF
{ LET check_side(side) BE UNLESS 1 <= side <= longest_side DO
    host_fail("a side of a picture cannot be %n pixels: it is from 1 to 16384", side)
  LET has_palette = mode = mode8bit | mode = mode8bitalt
  check_side(width); check_side(height)
  xsize, ysize, bmpmode, bpp := width, height, has_palette -> mode, mode24bit, has_palette -> 1, 3
  rowlen := xsize * bpp
  canvassize := rowlen * ysize
  canvasupb := canvassize / bytesperword
  canvas := getvec(canvasupb)
  palettev := has_palette -> getvec(palette_colours - 1), 0
  IF canvas = 0 | has_palette & palettev = 0 DO { closegraphics(); RESULTIS FALSE }

  name_colours(mode = mode8bit -> rainbow_places(),
               mode = mode8bitalt -> (TABLE 0, 223, 7, 37, 32, 248, 218, 255), rainbow_stops())
  IF has_palette FOR i = 0 TO palette_colours - 1 DO
    palettev!i := mode = mode8bit -> rainbow_colour(i), cube_colour(i)

  // White is all ones in every mode.
  FOR i = 0 TO canvasupb DO canvas!i := -1
  currx, curry, currcolour := 0, 0, col_white
  RESULTIS TRUE
}

LET closegraphics() BE
{ IF canvas DO freevec(canvas)
  IF palettev DO freevec(palettev)
  canvas, palettev := 0, 0
}

LET need_canvas() BE UNLESS canvas DO
  host_fail("there is no canvas: opengraphics has failed, or closegraphics has been called", 0)

// Shapes

LET draw_shape(shape, arguments) BE
{ LET pixel_bytes, bytes, width, height = bpp, canvas, xsize, ysize
  need_canvas()
  host_draw(shape, @pixel_bytes, arguments, currcolour)
}

LET draw_box(shape, x, y, dx, dy, rounding) BE
{ LET x1, y1, x2, y2, size = x, y, x + dx, y + dy, rounding
  draw_shape(shape, @x1)
}

LET drawpoint(x, y) BE draw_box(shape_block, x, y, 0, 0, 0)
LET drawpoint33(x, y) BE draw_box(shape_block, x - 1, y - 1, 2, 2, 0)
LET drawrect(x, y, dx, dy) BE draw_box(shape_frame, x, y, dx, dy, 0)
LET drawfillrect(x, y, dx, dy) BE draw_box(shape_block, x, y, dx, dy, 0)
LET drawrndrect(x, y, dx, dy, size) BE draw_box(shape_frame, x, y, dx, dy, size)
LET fillrndrect(x, y, dx, dy, size) BE draw_box(shape_filled_frame, x, y, dx, dy, size)
LET fillcircle(x, y, size) BE draw_shape(shape_disc, @x)

// Cintcode has it under this name, which is not in the header.
LET fillrect(x, y, dx, dy) BE draw_box(shape_block, x, y, dx, dy, 0)

// A character has a white ground of 9 by 12.
LET drawch(character) BE TEST character = '*n'
THEN moveto(10, curry - 14)
ELSE { LET x, y, code, height = currx, curry, character, 12
       LET ink = currcolour
       currcolour := col_white
       draw_box(shape_block, x, y, 8, 11, 0)
       currcolour := ink
       draw_shape(shape_character, @x)
       moveby(9, 0)
     }

// The file

LET write_bmp() BE
{ LET put(number, bytes) BE FOR i = 0 TO bytes - 1 DO binwrch(number >> 8 * i & 255)
  LET colours, padding = palettev -> palette_colours, 0, -rowlen & 3
  LET before_pixels, pixel_bytes = bmp_header_bytes + 4 * colours, (rowlen + padding) * ysize

  put('B', 1); put('M', 1); put(before_pixels + pixel_bytes, 4); put(0, 4); put(before_pixels, 4)
  put(bmp_info_bytes, 4); put(xsize, 4); put(ysize, 4)
  put(1, 2); put(8 * bpp, 2); put(0, 4) // one plane, and no compression
  put(pixel_bytes, 4); put(dots_per_metre, 4); put(dots_per_metre, 4); put(colours, 4); put(0, 4)
  FOR i = 0 TO colours - 1 DO put(palettev!i, 4)
  FOR row = ysize - 1 TO 0 BY -1 DO
  { FOR i = row * rowlen TO (row + 1) * rowlen - 1 DO binwrch(canvas%i)
    put(0, padding)
  }
}

LET wrgraph(name) BE
{ LET usual, file = output(), 0
  need_canvas()
  file := findoutput(name)
  UNLESS file DO { writef("cannot write %s*n", name); RETURN }
  selectoutput(file)
  write_bmp()
  endstream(file)
  selectoutput(usual)
}

