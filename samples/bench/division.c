#include <stdio.h>

static int digitsum(int n) {
  int sum = 0;
  for (; n != 0; n /= 10) sum += n % 10;
  return sum;
}

static int gcd(int a, int b) {
  while (b != 0) {
    int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

int main(void) {
  int harshads = 0, coprimes = 0;
  for (int n = 1; n <= 4000000; n++) harshads += n % digitsum(n) == 0;
  for (int a = 1; a <= 1000; a++)
    for (int b = 1; b <= 1000; b++) coprimes += gcd(a, b) == 1;
  printf("%d %d\n", harshads, coprimes);
}
