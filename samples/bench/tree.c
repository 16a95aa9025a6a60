#include <stdio.h>
#include <stdlib.h>

enum { NODES = 20000, SEARCHES = 1200000 };

typedef struct Node { int key; struct Node *left, *right; } Node;

static int seed = 1;
static Node *space, *root;

static int draw(void) {
  seed = (seed * 1021 + 24631) & 0xFFFFF;
  return seed >> 3;
}

static void insert(int k) {
  Node **link = &root;
  while (*link) {
    Node *node = *link;
    if (k == node->key) return;
    link = k < node->key ? &node->left : &node->right;
  }
  *space = (Node){k, 0, 0};
  *link = space++;
}

static int contains(Node *node, int k) {
  while (node) {
    if (k == node->key) return 1;
    node = k < node->key ? node->left : node->right;
  }
  return 0;
}

static int height(Node *node) {
  if (!node) return 0;
  int a = height(node->left), b = height(node->right);
  return 1 + (a > b ? a : b);
}

int main(void) {
  int found = 0;
  space = malloc(NODES * sizeof *space);
  for (int i = 1; i <= NODES; i++) insert(draw());
  for (int i = 1; i <= SEARCHES; i++) found += contains(root, draw());
  printf("height %d, found %d\n", height(root), found);
}
