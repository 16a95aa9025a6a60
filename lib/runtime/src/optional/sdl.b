// The routines that sdl.h declares.

EXTERNAL { host_sdl: "$host.sdl" }

MANIFEST { furthest_depth = 1_000_000_000 }

LET ask_sdl(operation, a, b, c, d, e) = host_sdl(@operation)

// The screen and other surfaces

LET initsdl() = VALOF
{ ask_sdl(sdl_init)
  screen, currsurf, currxsize, currysize, currcolour := 0, 0, 0, 0, 0
  currx, curry, currx3d, curry3d, currsz3d := 0, 0, 0, 0, 0
  depthv, depthvupb, mindepth, maxdepth := 0, -1, -furthest_depth, furthest_depth
  setdepthlimits(1, furthest_depth)
  selectfont(12)
  RESULTIS TRUE
}

LET mkscreen(title, width, height) = VALOF
{ setcaption(title)
  ask_sdl(sdl_setvideomode, width, height, 32, sdl_SWSURFACE, @screen)
  selectsurface(@screen, width, height)
  format, format1 := 1, 0
  screenxsize, screenysize := width, height
  fscreenxsize, fscreenysize := FLOAT width, FLOAT height
  fscreencentrex, fscreencentrey := fscreenxsize / 2, fscreenysize / 2
  selectfont(width > 300 -> 18, 12)
  drop_depths()
  RESULTIS TRUE
}

AND mkscreen3d(title, width, height) = VALOF
{ mkscreen(title, width, height)
  need_depths()
  setdepthlimits(1, furthest_depth)
  RESULTIS TRUE
}

AND closesdl() BE
{ drop_depths()
  ask_sdl(sdl_quit)
}

AND fillsurf(colour) BE
{ ask_sdl(sdl_fillsurf, @currsurf, colour)
  clear_depths()
}

// The vector of depths is made when it is first needed, and grows to suit the selected surface.
AND need_depths() BE UNLESS depthv ~= 0 & depthvupb >= currxsize * currysize - 1 DO
{ ask_sdl(sdl_locksurface, @currsurf)
  drop_depths()
  depthvupb := currxsize * currysize - 1
  depthv := getvec(depthvupb)
  UNLESS depthv DO host_fail("no room for the depths of %n pixels", depthvupb + 1)
  clear_depths()
}

AND clear_depths() BE IF depthv DO
{ LET depths, depth = depthv, maxdepth
  FOR i = 0 TO depthvupb DO depths!i := depth
}

// Until initsdl has set maxdepth, depthv holds nothing of ours.
AND drop_depths() BE
{ IF maxdepth = furthest_depth & depthv DO freevec(depthv)
  depthv, depthvupb := 0, -1
}

LET setcaption(title) BE ask_sdl(sdl_wm_setcaption, title)
LET updatescreen() BE ask_sdl(sdl_flip, @screen)
LET maprgb(red, green, blue) = (red & 255) << 16 | (green & 255) << 8 | blue & 255

LET mksurface(width, height, surface) = ask_sdl(sdl_mksurface, @format, width, height, surface)
LET freesurface(surface) BE ask_sdl(sdl_freesurface, surface)
LET setcolourkey(surface, colour) BE ask_sdl(sdl_setcolourkey, surface, colour)

// Older programs pass `screen` itself, which is too large to be an address.
LET selectsurface(surface, width, height) BE
{ IF surface = screen DO surface := @screen
  currsurf, currsurf1 := surface!0, surface!1
  currxsize, currysize, currxupb, curryupb := width, height, width - 1, height - 1
}

LET blitsurf(source, target, x, y) BE
{ LET column, row = x, currysize - 1 - y
  ask_sdl(sdl_blitsurface, source, 0, target, @column)
}

LET blitsurfrect(source, ignored, target, x, y) BE blitsurf(source, target, x, y)

// Events and time

LET getevent() = ask_sdl(sdl_pollevent, @eventtype)

LET getmousestate() = VALOF
{ mousebuttons := ask_sdl(sdl_getmousestate, @mousex)
  RESULTIS mousebuttons
}

LET hidecursor() = ask_sdl(sdl_hidecursor)
LET showcursor() = ask_sdl(sdl_showcursor)
LET sdldelay(milliseconds) BE ask_sdl(sdl_delay, milliseconds)
LET sdlmsecs() = ask_sdl(sdl_getticks)

// Flat shapes

LET draw_shape(shape, arguments) BE
{ LET pixel_bytes, surface, width, height = 0, currsurf, currxsize, currysize
  host_draw(shape, @pixel_bytes, arguments, currcolour)
}

LET drawpoint(x, y) BE TEST 0 <= x < currxsize & 0 <= y < currysize
THEN host_plot(currsurf, x, currysize - y, currcolour)
ELSE UNLESS currsurf DO ask_sdl(sdl_locksurface, @currsurf)

LET drawtriangle(x1, y1, x2, y2, x3, y3) BE draw_shape(shape_triangle, @x1)

LET drawquad(x1, y1, x2, y2, x3, y3, x4, y4) BE
{ draw_shape(shape_triangle, @x1)
  draw_shape(shape_triangle, @x2)
}

LET drawfillcircle(x, y, size) BE draw_shape(shape_disc, @x)

// A rectangle leaves the pen at its first corner.
LET draw_box(shape, x1, y1, x2, y2, rounding) BE
{ draw_shape(shape, @x1)
  currx, curry := x1, y1
}

LET drawrect(x1, y1, x2, y2) BE draw_box(shape_frame, x1, y1, x2, y2, 0)
LET drawfillrect(x1, y1, x2, y2) BE draw_box(shape_block, x1, y1, x2, y2, 0)
LET drawrndrect(x1, y1, x2, y2, size) BE draw_box(shape_frame, x1, y1, x2, y2, size)
LET drawfillrndrect(x1, y1, x2, y2, size) BE draw_box(shape_filled_frame, x1, y1, x2, y2, size)

// Text

LET selectfont(height) BE
{ LET is_large = height = 18
  fontW, fontH := is_large -> 12, 8, is_large -> 18, 12
  charHsep, charVsep, charLmargin := fontW / 4, fontH / 4, 10
}

LET drawch(character) BE TEST character = '*n'
THEN moveto(charLmargin, curry - (fontH + charVsep))
ELSE { LET x, y, code, height = currx, curry, character, fontH
       draw_shape(shape_character, @x)
       moveby(fontW + charHsep, 0)
     }

// Shapes with depth

LET draw_solid(shape, arguments) BE
{ need_depths()
  { LET pixel_bytes, surface, width, height = 0, currsurf, currxsize, currysize
    LET depths, near, far = depthv, neardepth, fardepth
    host_draw(shape, @pixel_bytes, arguments, currcolour)
  }
}

LET setdepthlimits(near, far) BE
  neardepth, fardepth := near < 1 -> 1, near, far > furthest_depth -> furthest_depth, far

LET moveto3d(x, y, z) BE currx3d, curry3d, currsz3d := x, y, z
LET moveby3d(dx, dy, dz) BE moveto3d(currx3d + dx, curry3d + dy, currsz3d + dz)

LET drawto3d(x, y, z) BE
{ LET x1, y1, z1, x2, y2, z2 = currx3d, curry3d, currsz3d, x, y, z
  draw_solid(shape_line3d, @x1)
  moveto3d(x, y, z)
}

LET drawby3d(dx, dy, dz) BE drawto3d(currx3d + dx, curry3d + dy, currsz3d + dz)

LET drawpoint3d(x, y, z) BE
{ LET x1, y1, z1, x2, y2, z2 = x, y, z, x, y, z
  draw_solid(shape_line3d, @x1)
}

// An earlier library took floats, with a z that fell below 0 as things went further away. Taken as
// an integer, such a z would put the triangle far behind the viewer, so there can be no confusion.
LET drawtriangle3d(x1, y1, z1, x2, y2, z2, x3, y3, z3) BE
{ LET is_old_depth(FLT z) = -1e7 < z < -1e-3
  IF is_old_depth(z1) & is_old_depth(z2) & is_old_depth(z3) FOR i = 0 TO 8 DO
    (@x1)!i := FIX ((@x1)!i #* (i MOD 3 = 2 -> -100.0, 1.0))
  draw_solid(shape_triangle3d, @x1)
}

LET drawquad3d(x1, y1, z1, x2, y2, z2, x3, y3, z3, x4, y4, z4) BE
{ drawtriangle3d(x1, y1, z1, x2, y2, z2, x3, y3, z3)
  drawtriangle3d(x1, y1, z1, x3, y3, z3, x4, y4, z4)
}

// Geometry

LET interpolate(p, p1, p2, q1, q2) = p1 = p2 -> q1, q1 + muldiv(q2 - q1, p - p1, p2 - p1)

$~ARITH_NAMES
LET inprod(v, w) = v!0 #* w!0 #+ v!1 #* w!1 #+ v!2 #* w!2

LET radius(v) = sys(Sys_flt, fl_sqrt, inprod(v, v))

LET distance(p, q) = VALOF
{ LET between = VEC 2
  FOR i = 0 TO 2 DO between!i := p!i #- q!i
  RESULTIS sys(Sys_flt, fl_sqrt, inprod(between, between))
}

// The result may be one of the operands.
LET crossprod(v, w, result) BE
{ LET minor(v, w, i, j) = v!i #* w!j #- v!j #* w!i
  LET x, y, z = minor(v, w, 1, 2), minor(v, w, 2, 0), minor(v, w, 0, 1)
  result!0, result!1, result!2 := x, y, z
}

// A vector too short to have a direction becomes (1, 0, 0).
LET standardize(v) BE
{ LET length = sys(Sys_flt, fl_sqrt, inprod(v, v))
  FOR i = 0 TO 2 DO v!i := length #< 1e-10 -> FLOAT (i = 0 -> 1, 0), v!i #/ length
}
$>ARITH_NAMES

