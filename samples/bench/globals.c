#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 256, STEPS = 20000000 };

static int *grid, x, y, dx = 1, dy, black;

static void turnleft(void) { int old = dx; dx = dy; dy = -old; }

static void turnright(void) { int old = dx; dx = -dy; dy = old; }

static void advance(void) {
  x = (x + dx) & (SIDE - 1);
  y = (y + dy) & (SIDE - 1);
}

static void move(void) {
  int cell = y * SIDE + x;
  if (grid[cell] == 0) { turnright(); grid[cell] = 1; black++; }
  else { turnleft(); grid[cell] = 0; black--; }
  advance();
}

int main(void) {
  grid = calloc(SIDE * SIDE + 1, sizeof *grid);
  for (int i = 1; i <= STEPS; i++) move();
  printf("%d black cells; the ant is at %d, %d\n", black, x, y);
}
