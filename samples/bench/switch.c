#include <stdio.h>
#include <stdlib.h>

enum { PUSH, LOAD, SAVE, ADD, TIMES, HALVE, ODD, SAME, JUMP, JUMPIF, HALT };

static int pc, sp, *code, *stack, *store;

static void run(void) {
  for (;;) {
    switch (code[pc++]) {
    case PUSH: sp++; stack[sp] = code[pc]; pc++; break;
    case LOAD: sp++; stack[sp] = store[code[pc]]; pc++; break;
    case SAVE: store[code[pc]] = stack[sp]; sp--; pc++; break;
    case ADD: sp--; stack[sp] += stack[sp + 1]; break;
    case TIMES: sp--; stack[sp] *= stack[sp + 1]; break;
    case HALVE: stack[sp] >>= 1; break;
    case ODD: stack[sp] &= 1; break;
    case SAME: sp--; stack[sp] = -(stack[sp] == stack[sp + 1]); break;
    case JUMP: pc = code[pc]; break;
    case JUMPIF: pc = stack[sp] == 0 ? pc + 1 : code[pc]; sp--; break;
    default: return;
    }
  }
}

int main(void) {
  static int program[] = {LOAD, 0, PUSH, 1, SAME, JUMPIF, 38,
                          LOAD, 1, PUSH, 1, ADD, SAVE, 1,
                          LOAD, 0, ODD, JUMPIF, 26,
                          LOAD, 0, HALVE, SAVE, 0, JUMP, 0,
                          LOAD, 0, PUSH, 3, TIMES, PUSH, 1, ADD, SAVE, 0, JUMP, 0,
                          HALT};
  code = program;
  stack = calloc(11, sizeof(int));
  store = calloc(2, sizeof(int));
  for (int n = 1; n <= 30000; n++) {
    pc = sp = 0;
    store[0] = n;
    run();
  }
  printf("%d\n", store[1]);
}
