// Drawing into a .bmp file. A program begins:
//
//   GET "libhdr"
//   GET "graphics.h"
//   GET "graphics.b"
//
// The names and their numbers are Cintcode's, so the order matters. Here x counts from the left and
// y from the bottom.

GLOBAL
{ opengraphics: g_grbase  // (width, height, mode) makes a white canvas, and says whether it could
  closegraphics           // ()

  canvas; canvassize; canvasupb  // its bytes, top row first; their count; its last word
  xsize; ysize; bmpmode
  bpp                            // the bytes in a pixel
  palettev                       // each colour as #xRRGGBB, in the 8-bit modes

  col_white; col_majenta; col_blue; col_cyan; col_green; col_yellow; col_red; col_black
  currx; curry; currcolour       // the pen
  rowlen                         // the bytes in a row

  setcolour           // (colour), a place in the palette or else #xRRGGBB
  drawpoint           // (x, y)
  drawpoint33         // (x, y) fills a square of 3 by 3
  drawch              // (character)
  drawstr             // (x, y, string)
  drawf               // (x, y, format, ...) is like writef
  drawwrch; drawfstr  // unused
  moveto              // (x, y)
  moveby              // (dx, dy)
  drawto              // (x, y)
  drawby              // (dx, dy)
  drawrect            // (x, y, dx, dy)
  drawfillrect        // (x, y, dx, dy)
  drawrndrect         // (x, y, dx, dy, radius)
  fillrndrect         // (x, y, dx, dy, radius)
  drawcircle          // (x, y, radius)
  fillcircle          // (x, y, radius)
  wrgraph             // (file name)
}

// A palette that is a rainbow, a palette that is a cube of colours, or no palette.
MANIFEST { mode8bit = 1000; mode8bitalt; mode24bit }
