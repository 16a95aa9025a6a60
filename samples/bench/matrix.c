#include <stdio.h>
#include <stdlib.h>

enum { ORDER = 150, LIMIT = 500000 };

static void multiply(int *a, int *b, int *c, int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      int sum = 0;
      for (int k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum & 1023;
    }
}

static int primes(char *composite, int n) {
  int count = 0;
  for (int i = 2; i <= n; i++) composite[i] = 0;
  for (int i = 2; i <= n; i++)
    if (composite[i] == 0) {
      count++;
      for (int multiple = i + i; multiple <= n; multiple += i) composite[multiple] = 1;
    }
  return count;
}

int main(void) {
  size_t bytes = ORDER * ORDER * sizeof(int);
  int *a = malloc(bytes), *b = malloc(bytes), *c = malloc(bytes), sum = 0;
  char *flags = malloc(LIMIT + 1);
  for (int i = 0; i < ORDER * ORDER; i++) a[i] = i % 97, b[i] = i % 89;
  for (int round = 1; round <= 8; round++) {
    multiply(a, b, c, ORDER);
    multiply(c, b, a, ORDER);
  }
  for (int i = 0; i < ORDER * ORDER; i++) sum += a[i];
  for (int round = 1; round <= 20; round++) sum += primes(flags, LIMIT - round);
  printf("%d\n", sum);
}
