#include <math.h>
#include <stdio.h>

enum { SIDE = 600, PATIENCE = 200, PIECES = 1000 };

static int stays(float cx, float cy) {
  float x = 0, y = 0;
  for (int i = 1; i <= PATIENCE; i++) {
    float xx = x * x, yy = y * y;
    if (xx + yy > 4) return 0;
    y = 2 * x * y + cy;
    x = xx - yy + cx;
  }
  return 1;
}

static float arc(float steepness) {
  float length = 0, dx = 1.0f / PIECES;
  for (int i = 1; i <= PIECES; i++) {
    float slope = steepness * dx * i;
    length += dx * sqrtf(1 + slope * slope);
  }
  return length;
}

int main(void) {
  int inside = 0;
  float total = 0, step = 2.5f / SIDE;
  for (int row = 1; row <= SIDE; row++)
    for (int column = 1; column <= SIDE; column++)
      inside += stays(step * column - 2, step * row - 1.25f);
  for (int i = 1; i <= 4000; i++) total += arc(i % 4);
  printf("%d %ld\n", inside / 10000, lroundf(total / 100));
}
