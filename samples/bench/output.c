#include <stdio.h>

int main(void) {
  for (int n = 1; n <= 200000; n++)
    printf("%7d is %05X in hex and %s, and leaves %d\n", n, n, (n & 1) == 0 ? "even" : "odd", n % 997);
}
