#include <stdio.h>
#include <stdlib.h>

typedef struct Node { struct Node *left, *right; } Node;

static Node *grow(int depth) {
  Node *node = malloc(sizeof *node + depth % 3 * sizeof(int));
  if (depth == 0) node->left = node->right = 0;
  else node->left = grow(depth - 1), node->right = grow(depth - 1);
  return node;
}

static int fell(Node *node) {
  int count = node->left == 0 ? 1 : 1 + fell(node->left) + fell(node->right);
  free(node);
  return count;
}

int main(void) {
  int total = 0;
  for (int round = 1; round <= 100000; round++) total += fell(grow(2 + round % 4));
  printf("%d\n", total);
}
