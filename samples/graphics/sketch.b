// A sketch pad. Drag to draw, and click on a square to take its colour.
// Up and Down change the size of the brush, C clears the page and Q quits.

GET "libhdr"
GET "sdl.h"
GET "sdl.b"
.
GET "libhdr"
GET "sdl.h"

MANIFEST { width = 480; height = 360; bar = 40; inks = 6; largest_brush = 16 }

GLOBAL { ink: ug; brush; is_drawing; lastx; lasty }

LET ink_colour(n) = n!TABLE #x202020, #xD03030, #xE89020, #x30A050, #x3060D0, #xFFFFFF

// The squares of colour, the brush and the keys, along the bottom.
LET draw_bar() BE
{ setcolour(maprgb(220, 220, 220))
  drawfillrect(0, 0, width - 1, bar)
  FOR n = 0 TO inks - 1 DO
  { setcolour(ink_colour(n))
    drawfillrndrect(n * bar + 4, 5, (n + 1) * bar - 4, bar - 3, 6)
  }
  setcolour(ink)
  drawfillcircle(inks * bar + bar / 2, bar / 2, brush)
  setcolour(ink_colour(0))
  drawf(290, 21, "Up, Down: size %n", brush)
  drawstr(290, 5, "C: clear  Q: quit")
}

LET clear_page() BE fillsurf(maprgb(255, 255, 255))

// The mouse moves in jumps, so the brush is put down all the way from where it last was.
LET stroke_to(x, y) BE
{ LET steps = ABS (x - lastx) + ABS (y - lasty)
  setcolour(ink)
  FOR i = 0 TO steps DO
    drawfillcircle(interpolate(i, 0, steps, lastx, x), interpolate(i, 0, steps, lasty, y), brush)
  lastx, lasty := x, y
}

LET press(x, y) BE TEST y > bar
THEN { is_drawing, lastx, lasty := TRUE, x, y
       stroke_to(x, y)
     }
ELSE IF x / bar < inks DO ink := ink_colour(x / bar)

// Says whether to go on.
LET obey_key(key) = VALOF
{ SWITCHON key INTO
  { CASE 'q': CASE 'Q':  RESULTIS FALSE
    CASE 'c': CASE 'C':  clear_page(); ENDCASE
    CASE sdle_arrowup:   IF brush < largest_brush DO brush := brush + 1; ENDCASE
    CASE sdle_arrowdown: IF brush > 0 DO brush := brush - 1; ENDCASE
  }
  RESULTIS TRUE
}

// Says whether to go on. The mouse counts its rows from the top, and drawing from the bottom.
LET obey_event() = VALOF
{ SWITCHON eventtype INTO
  { CASE sdle_quit:            RESULTIS FALSE
    CASE sdle_keydown:         RESULTIS obey_key(eventa2)
    CASE sdle_mousebuttondown: press(eventa2, height - eventa3); ENDCASE
    CASE sdle_mousebuttonup:   is_drawing := FALSE; ENDCASE
    CASE sdle_mousemotion:     IF is_drawing DO stroke_to(eventa2, height - eventa3); ENDCASE
  }
  RESULTIS TRUE
}

LET start() = VALOF
{ initsdl()
  mkscreen("Sketch", width, height)
  selectfont(12)
  ink, brush, is_drawing := ink_colour(0), 3, FALSE
  clear_page()
  { draw_bar()
    updatescreen()
    UNTIL getevent() DO sdldelay(10)
    { UNLESS obey_event() DO { closesdl(); RESULTIS 0 }
    } REPEATWHILE getevent()
  } REPEAT
}
