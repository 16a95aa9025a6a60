#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 200, STEPS = 3000, HOT = 1000000 };

static int *plate(int n) {
  int *cells = malloc(n * n * sizeof(int));
  for (int i = 0; i < n * n; i++) cells[i] = i < n ? HOT : 0;
  return cells;
}

static void spread(int *new, int *old, int n) {
  for (int i = 1; i <= n - 2; i++)
    for (int j = 1; j <= n - 2; j++) {
      int at = i * n + j;
      new[at] = (old[at - n] + old[at - 1] + old[at + 1] + old[at + n]) >> 2;
    }
}

int main(void) {
  int *this = plate(SIDE), *that = plate(SIDE), total = 0;
  for (int step = 1; step <= STEPS / 2; step++) {
    spread(that, this, SIDE);
    spread(this, that, SIDE);
  }
  for (int i = 0; i < SIDE * SIDE; i++) total += this[i] >> 8;
  printf("%d\n", total);
}
