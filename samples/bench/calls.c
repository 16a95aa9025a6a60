#include <stdio.h>

static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

static int tak(int x, int y, int z) {
  return y >= x ? z : tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

int main(void) {
  for (int n = 33; n <= 35; n++) printf("fib(%d) = %d\n", n, fib(n));
  for (int n = 26; n <= 28; n++) printf("tak(%d, 18, 9) = %d\n", n, tak(n, 18, 9));
}
