// Drawing in a window. A program begins:
//
//   GET "libhdr"
//   GET "sdl.h"
//   GET "sdl.b"
//   .
//   GET "libhdr"
//   GET "sdl.h"
//
// The names and their numbers are Cintcode's, so the order matters. Those marked "unused" only
// hold their places. Here x counts from the left and y from the bottom.

// Vectors of three floats. A program that has arith.h keeps these names for its long numbers.
$~ARITH_NAMES
GLOBAL
{ inprod: g_sdlbase  // (v, w) gives their scalar product
  crossprod          // (v, w, result)
  standardize        // (v) scales it to length 1
  distance           // (p, q)
  radius             // (v) gives its length
}
$>ARITH_NAMES

GLOBAL
{ // Each of these takes two words, and is passed by its address, as in @screen.
  screen: g_sdlbase + 5; screen1; currsurf; currsurf1; format; format1; joystick; joystick1

  screenxsize; screenysize
  FLT fscreenxsize; FLT fscreenysize; FLT fscreencentrex; FLT fscreencentrey
  currxsize; currysize; currxupb; curryupb      // of the selected surface
  leftxv; leftzv; rightxv; rightzv; miny; maxy  // unused

  depthv; depthvupb  // the depth of (x, y) is depthv!(y*currxsize + x)
  maxdepth; mindepth; neardepth; fardepth

  currcolour; currx; curry; currx3d; curry3d; currsz3d  // the pen
  mousex; mousey; mousebuttons                           // set by getmousestate
  eventtype; eventa1; eventa2; eventa3; eventa4; eventa5 // set by getevent

  initsdl        // ()
  mkscreen       // (title, width, height)
  mkscreen3d     // (title, width, height)
  maprgb         // (red, green, blue) gives a colour; each part is from 0 to 255
  setcaption     // (title)
  closesdl       // ()
  setcolour      // (colour)
  setcolourkey   // (@surface, colour) makes blitsurf leave that colour out; -1 for none
  mksurface      // (width, height, @surface)
  freesurface    // (@surface)
  selectsurface  // (@surface, width, height)

  moveto  // (x, y)
  moveby  // (dx, dy)
  drawto  // (x, y)
  drawby  // (dx, dy)
  drawch  // (character)

  fontW; fontH; charHsep; charVsep; charLmargin
  write_ch_slice; fonttab; resizescreen  // unused
  selectfont                             // (height), which is 12 or 18

  fillsurf      // (colour)
  movesurf      // unused
  blitsurf      // (@from, @to, x, y) puts the top left corner at (x, y)
  blitsurfrect  // (@from, ignored, @to, x, y)
  interpolate   // (p, p1, p2, q1, q2) goes from q1 to q2 as p goes from p1 to p2

  drawpoint        // (x, y)
  drawstr          // (x, y, string)
  drawtriangle     // (x1, y1, x2, y2, x3, y3)
  drawquad         // (x1, y1, ... x4, y4) fills the triangles 123 and 234
  setlims          // unused
  drawcircle       // (x, y, radius)
  drawrect         // (x1, y1, x2, y2)
  drawrndrect      // (x1, y1, x2, y2, radius)
  drawellipse      // unused
  drawfillcircle   // (x, y, radius)
  drawfillrect     // (x1, y1, x2, y2)
  drawfillrndrect  // (x1, y1, x2, y2, radius)
  drawfillellipse  // unused

  // These hide whatever has a greater z. All three coordinates are integers.
  moveto3d        // (x, y, z)
  moveby3d        // (dx, dy, dz)
  drawto3d        // (x, y, z)
  drawby3d        // (dx, dy, dz)
  drawpoint3d     // (x, y, z)
  drawtriangle3d  // (x1, y1, z1, ... x3, y3, z3)
  drawquad3d      // (x1, y1, z1, ... x4, y4, z4) fills the triangles 123 and 134
  setlims3d       // unused
  setdepthlimits  // (near, far)

  getmousestate  // ()
  getevent       // () says whether there was one
  sdldelay       // (milliseconds)
  sdlmsecs       // () gives the time since initsdl
  hidecursor     // ()
  showcursor     // ()
  updatescreen   // () shows what has been drawn
  drawf          // (x, y, format, ...) is like writef
  drawfstr       // unused
}

// The operations of sys(Sys_sdl, ...).
MANIFEST
{ sdl_avail = 0; sdl_init; sdl_setvideomode; sdl_quit; sdl_locksurface; sdl_unlocksurface
  sdl_getsurfaceinfo = 6; sdl_getfmtinfo; sdl_geterror; sdl_updaterect; sdl_loadbmp; sdl_blitsurface
  sdl_freesurface = 13; sdl_setalpha; sdl_imgload; sdl_delay; sdl_flip; sdl_displayformat
  sdl_waitevent = 19; sdl_pollevent; sdl_getmousestate; sdl_loadwav; sdl_freewav
  sdl_wm_setcaption = 24; sdl_videoinfo; sdl_maprgb
  sdl_drawline = 27; sdl_drawhline; sdl_drawvline; sdl_drawcircle; sdl_drawrect; sdl_drawpixel
  sdl_drawellipse = 33; sdl_drawfillellipse; sdl_drawround; sdl_drawfillround; sdl_drawfillcircle
  sdl_drawfillrect = 38; sdl_fillrect; sdl_fillsurf
  sdl_numjoysticks = 41; sdl_joystickopen; sdl_joystickclose; sdl_joystickname; sdl_joysticknumaxes
  sdl_joysticknumbuttons = 46; sdl_joysticknumballs; sdl_joysticknumhats; sdl_joystickeventstate
  sdl_getticks = 50; sdl_showcursor; sdl_hidecursor; sdl_mksurface; sdl_setcolourkey
  sdl_joystickgetbutton = 55; sdl_joystickgetaxis; sdl_joystickgetball; sdl_joystickgethat
}

// The values of eventtype, and the codes of the arrow keys.
MANIFEST
{ sdle_active = 1; sdle_keydown; sdle_keyup
  sdle_mousemotion = 4; sdle_mousebuttondown; sdle_mousebuttonup
  sdle_joyaxismotion = 7; sdle_joyballmotion; sdle_joyhatmotion; sdle_joybuttondown
  sdle_joybuttonup = 11; sdle_quit; sdle_syswmevent; sdle_videoresize; sdle_userevent
  sdle_arrowup = 273; sdle_arrowdown; sdle_arrowright; sdle_arrowleft
}

// Settings that SDL takes, which make no difference here.
MANIFEST
{ sdl_ignore = 0; sdl_enable = 1; sdl_init_everything = #xFFFF
  sdl_SWSURFACE = 0; sdl_HWSURFACE = 1; sdl_OPENGL = 2; sdl_OPENGLBLIT = 10
  sdl_RESIZABLE = 1 << 4; sdl_NOFRAME = 1 << 5; sdl_ANYFORMAT = 1 << 28; sdl_HWPALETTE = 1 << 29
  sdl_DOUBLEBUF = 1 << 30; sdl_FULLSCREEN = 1 << 31
}
