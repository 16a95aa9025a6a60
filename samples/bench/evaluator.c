#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 1000 };

struct node { int op, leaf; struct node *left, *right; };

static const char *text;
static int *variables;

static struct node *node(int op, int leaf, struct node *left, struct node *right) {
  struct node *new = malloc(sizeof *new);
  *new = (struct node){op, leaf, left, right};
  return new;
}

static int precedence(int ch) {
  return ch == '?' ? 1 : ch == '<' ? 2 : ch == '+' || ch == '-' ? 3 : ch == '*' || ch == '&' ? 4 : 0;
}

static struct node *operand(void);

static struct node *formula(int floor) {
  struct node *tree = operand();
  while (precedence(*text) > floor) {
    int ch = *text++;
    tree = node(ch, 0, tree, formula(precedence(ch)));
  }
  return tree;
}

static struct node *operand(void) {
  int ch = *text++;
  if (ch == '(') { struct node *tree = formula(0); text++; return tree; }
  if (ch == '-') return node('~', 0, operand(), NULL);
  return ch >= 'x' ? node('v', ch - 'x', NULL, NULL) : node('k', ch - '0', NULL, NULL);
}

static int value(struct node *tree) {
  switch (tree->op) {
  case 'k': return tree->leaf;
  case 'v': return variables[tree->leaf];
  case '~': return -value(tree->left);
  case '+': return value(tree->left) + value(tree->right);
  case '-': return value(tree->left) - value(tree->right);
  case '*': return value(tree->left) * value(tree->right) & 0x7FFF;
  case '&': return value(tree->left) & value(tree->right);
  case '<': return value(tree->left) < value(tree->right);
  default: return value(tree->left) == 0 ? 0 : value(tree->right);
  }
}

int main(void) {
  int total = 0;
  text = "(x*x+y*y<9*9*9*9?x*y-7)+(x-y)*(x+3)*-(y&7)+(x&y<x-y?(x+1)*(y+2)-5*x)";
  struct node *tree = formula(0);
  variables = calloc(2, sizeof(int));
  for (int x = 1; x <= SIDE; x++)
    for (int y = 1; y <= SIDE; y++) {
      variables[0] = x;
      variables[1] = y;
      total = (total + value(tree)) & 0xFFFFFF;
    }
  printf("%d\n", total);
}
