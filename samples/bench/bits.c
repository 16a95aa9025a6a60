#include <stdio.h>

static int queens(unsigned all, unsigned columns, unsigned rising, unsigned falling) {
  unsigned free = all & ~(columns | rising | falling);
  int count = 0;
  if (columns == all) return 1;
  while (free != 0) {
    unsigned bit = free & -free;
    free -= bit;
    count += queens(all, columns | bit, (rising | bit) << 1, (falling | bit) >> 1);
  }
  return count;
}

static unsigned crc(unsigned sum, unsigned byte) {
  sum ^= byte;
  for (int i = 1; i <= 8; i++) sum = (sum >> 1) ^ (0xA001 & -(sum & 1));
  return sum;
}

int main(void) {
  unsigned sum = 0;
  for (int n = 10; n <= 13; n++) printf("%d queens: %d\n", n, queens((1 << n) - 1, 0, 0, 0));
  for (unsigned i = 1; i <= 3000000; i++) sum = crc(sum, (i ^ (i >> 9)) & 255);
  printf("%u\n", sum);
}
