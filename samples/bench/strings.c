#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 20000, ROUNDS = 20, LONGEST = 19 };

static int seed = 7;

static int random_bits(int bits) {
  seed = (seed * 1021 + 24631) & 0xFFFFF;
  return seed >> (20 - bits);
}

static void invent(unsigned char *s) {
  int length = s[0] = 4 + random_bits(4);
  for (int i = 1; i <= length; i++) s[i] = random_bits(3) == 0 ? 'b' + random_bits(2) : 'a';
}

static int compare(unsigned char *s, unsigned char *t) {
  int shorter = s[0] < t[0] ? s[0] : t[0];
  for (int i = 1; i <= shorter; i++)
    if (s[i] != t[i]) return s[i] - t[i];
  return s[0] - t[0];
}

static void sort(unsigned char **words, int low, int high) {
  while (low < high) {
    unsigned char *pivot = words[(low + high) / 2];
    int i = low, j = high;
    while (i <= j) {
      while (compare(words[i], pivot) < 0) i++;
      while (compare(words[j], pivot) > 0) j--;
      if (i <= j) {
        unsigned char *word = words[i];
        words[i++] = words[j];
        words[j--] = word;
      }
    }
    sort(words, low, j);
    low = i;
  }
}

int main(void) {
  unsigned char **words = malloc(COUNT * sizeof *words);
  int distinct = 0, hash = 0;
  for (int i = 0; i < COUNT; i++) words[i] = malloc(LONGEST + 1);
  for (int round = 1; round <= ROUNDS; round++) {
    for (int i = 0; i < COUNT; i++) invent(words[i]);
    sort(words, 0, COUNT - 1);
    for (int i = 1; i < COUNT; i++) {
      if (compare(words[i - 1], words[i]) < 0) distinct++;
      hash = (hash * 31 + words[i][0]) & 0xFFFFF;
    }
  }
  printf("%d %d\n", distinct, hash);
}
