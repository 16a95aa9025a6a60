// Three linked rings, made of shaded facets. The depth of each pixel settles what hides what.

GET "libhdr"
GET "sdl.h"
GET "sdl.b"
.
GET "libhdr"
GET "sdl.h"

MANIFEST
{ width = 480; height = 220
  around = 72; across = 24 // the facets around a ring, and around its tube
  FLT ring = 72.0; FLT tube = 17.0; FLT full_turn = 6.2831853
}

LET sine(x) = sys(Sys_flt, fl_sin, x)
LET cosine(x) = sys(Sys_flt, fl_cos, x)

// Sets p to a corner of a facet, on a ring that leans back by `tilt`.
LET find_corner(p, i, j, FLT centre, FLT tilt) BE
{ LET FLT u, FLT v = full_turn * FLOAT i / FLOAT around, full_turn * FLOAT j / FLOAT across
  LET FLT out = ring + tube * cosine(v)
  LET FLT y, FLT z = out * sine(u), tube * sine(v)
  p!0 := centre + out * cosine(u)
  p!1 := FLOAT height / 2.0 + y * cosine(tilt) - z * sine(tilt)
  p!2 := 200.0 + y * sine(tilt) + z * cosine(tilt)
}

// How much light falls on the facet with these corners, in hundredths.
LET brightness(p, q, r) = VALOF
{ LET side = VEC 2
  LET other = VEC 2
  LET normal = VEC 2
  LET FLT facing = 0.0
  FOR k = 0 TO 2 DO side!k, other!k := q!k #- p!k, r!k #- p!k
  crossprod(side, other, normal)
  standardize(normal)
  facing := inprod(normal, TABLE -0.4, 0.6, -0.69)
  RESULTIS 30 + (facing > 0.0 -> FIX (70.0 * facing), 0)
}

LET draw_ring(FLT centre, FLT tilt, red, green, blue) BE
  FOR i = 0 TO around - 1 FOR j = 0 TO across - 1 DO
  { LET a = VEC 2
    LET b = VEC 2
    LET c = VEC 2
    LET d = VEC 2
    LET light = 0
    find_corner(a, i, j, centre, tilt);         find_corner(b, i + 1, j, centre, tilt)
    find_corner(c, i + 1, j + 1, centre, tilt); find_corner(d, i, j + 1, centre, tilt)
    light := brightness(a, b, d)
    setcolour(maprgb(red * light / 100, green * light / 100, blue * light / 100))
    drawquad3d(FIX a!0, FIX a!1, FIX a!2, FIX b!0, FIX b!1, FIX b!2,
               FIX c!0, FIX c!1, FIX c!2, FIX d!0, FIX d!1, FIX d!2)
  }

LET start() = VALOF
{ initsdl()
  mkscreen3d("Rings", width, height)
  fillsurf(maprgb(24, 28, 44))
  draw_ring(135.0, 0.5, 255, 90, 80)
  draw_ring(240.0, -0.9, 255, 210, 80)
  draw_ring(345.0, 0.5, 90, 170, 255)
  setcolour(maprgb(230, 230, 230))
  drawstr(8, 6, "BCPL")
  updatescreen()
  UNTIL getevent() & (eventtype = sdle_quit | eventtype = sdle_keydown) DO sdldelay(20)
  closesdl()
  RESULTIS 0
}
