#include <stdio.h>

enum { LENGTH = 250, PAIRS = 800 };

static int seed = 7;

static void invent(unsigned char *s) {
  s[0] = LENGTH;
  for (int i = 1; i <= LENGTH; i++) {
    seed = (seed * 1021 + 24631) & 0xFFFFF;
    s[i] = 'a' + (seed >> 17);
  }
}

static int min(int a, int b) { return a < b ? a : b; }

static int distance(unsigned char *s, unsigned char *t) {
  int row[LENGTH + 1];
  for (int j = 0; j <= t[0]; j++) row[j] = j;
  for (int i = 1; i <= s[0]; i++) {
    int diagonal = row[0];
    row[0] = i;
    for (int j = 1; j <= t[0]; j++) {
      int above = row[j], cost = s[i] == t[j] ? 0 : 1;
      row[j] = min(min(above, row[j - 1]) + 1, diagonal + cost);
      diagonal = above;
    }
  }
  return row[t[0]];
}

int main(void) {
  unsigned char s[LENGTH + 1], t[LENGTH + 1];
  int total = 0;
  for (int pair = 1; pair <= PAIRS; pair++) {
    invent(s);
    invent(t);
    total += distance(s, t);
  }
  printf("%d\n", total);
}
