#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 100000, ROUNDS = 10 };

static void sift(int *v, int root, int last) {
  int value = v[root];
  for (;;) {
    int child = 2 * root;
    if (child > last) break;
    if (child < last && v[child] < v[child + 1]) child++;
    if (value >= v[child]) break;
    v[root] = v[child];
    root = child;
  }
  v[root] = value;
}

static void sort(int *v, int n) {
  for (int root = n / 2; root >= 1; root--) sift(v, root, n);
  for (int last = n; last >= 2; last--) {
    int largest = v[1];
    v[1] = v[last];
    v[last] = largest;
    sift(v, 1, last - 1);
  }
}

int main(void) {
  int *v = malloc((SIZE + 1) * sizeof *v), seed = 1;
  for (int round = 1; round <= ROUNDS; round++) {
    int sum = 0;
    for (int i = 1; i <= SIZE; i++) v[i] = seed = (seed * 1021 + 24631) & 0xFFFFF;
    sort(v, SIZE);
    for (int i = 1; i <= SIZE; i++) sum = (sum * 31 + v[i]) & 0xFFFFFF;
    printf("%d\n", sum);
  }
}
