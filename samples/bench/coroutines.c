#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

enum { DEPTH = 20, FINISHED = 0x7FFFFFF, STACK_BYTES = 1 << 16 };

/* swapcontext makes a system call, so it only starts a coroutine; the compiler's own
   setjmp and longjmp do the switching. */
typedef struct Coroutine { void *state[5]; struct Coroutine *parent; int (*body)(int); } Coroutine;

static Coroutine root, *current = &root;
static int passed;

__attribute__((noipa)) static void enter(Coroutine *next) {
  current = next;
  __builtin_longjmp(next->state, 1);
}

__attribute__((noipa)) static int change(Coroutine *next, int value) {
  passed = value;
  if (!__builtin_setjmp(current->state)) enter(next);
  return passed;
}

static int callco(Coroutine *next, int value) {
  next->parent = current;
  return change(next, value);
}

static int cowait(int value) { return change(current->parent, value); }

static void serve(void) {
  for (int value = 0;;) value = current->body(cowait(value));
}

static Coroutine *createco(int (*body)(int)) {
  Coroutine *made = malloc(sizeof *made);
  ucontext_t context;
  *made = (Coroutine){.parent = current, .body = body};
  getcontext(&context);
  context.uc_stack = (stack_t){.ss_sp = malloc(STACK_BYTES), .ss_size = STACK_BYTES};
  makecontext(&context, serve, 0);
  if (!__builtin_setjmp(current->state)) {
    current = made;
    setcontext(&context);
  }
  return made;
}

static void walk(int low, int levels, int gap) {
  if (levels == 0) return;
  int middle = low + (gap << (levels - 1));
  walk(low, levels - 1, gap);
  cowait(middle);
  walk(middle, levels - 1, gap);
}

static int multiples(int gap) {
  walk(0, DEPTH, gap);
  return FINISHED;
}

static int merge(int unused) {
  Coroutine *threes = createco(multiples), *fives = createco(multiples);
  int a = callco(threes, 3), b = callco(fives, 5);
  while (a != FINISHED || b != FINISHED)
    if (a <= b) cowait(a), a = callco(threes, 0);
    else cowait(b), b = callco(fives, 0);
  return FINISHED;
}

int main(void) {
  Coroutine *merged = createco(merge);
  int sum = 0;
  for (int value; (value = callco(merged, 0)) != FINISHED;) sum = (sum * 31 + value) & 0xFFFFFF;
  printf("%d\n", sum);
}
