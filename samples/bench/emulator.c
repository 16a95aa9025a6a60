#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RUNS = 100 };

static int a, b, c, d, e, h, l, sp, pc, sign, zero, half, even, carry;
static unsigned char *memory;

static int peek(int address) { return memory[address]; }
static void poke(int address, int x) { memory[address] = x; }
static int peekword(int address) { return peek(address) | peek((address + 1) & 0xFFFF) << 8; }
static void pokeword(int address, int x) { poke(address, x & 255); poke((address + 1) & 0xFFFF, x >> 8); }

static int fetch(void) { int x = peek(pc); pc = (pc + 1) & 0xFFFF; return x; }
static int fetchword(void) { int x = peekword(pc); pc = (pc + 2) & 0xFFFF; return x; }

static int bc(void) { return b << 8 | c; }
static int de(void) { return d << 8 | e; }
static int hl(void) { return h << 8 | l; }
static int psw(void) { return a << 8 | sign << 7 | zero << 6 | half << 4 | even << 2 | 2 | carry; }
static void setbc(int x) { b = x >> 8 & 255; c = x & 255; }
static void setde(int x) { d = x >> 8 & 255; e = x & 255; }
static void sethl(int x) { h = x >> 8 & 255; l = x & 255; }
static void setsp(int x) { sp = x & 0xFFFF; }
static void setpsw(int x) {
  a = x >> 8; sign = x >> 7 & 1; zero = x >> 6 & 1;
  half = x >> 4 & 1; even = x >> 2 & 1; carry = x & 1;
}

static void push(int x) { setsp(sp - 2); pokeword(sp, x); }
static int pop(void) { int x = peekword(sp); setsp(sp + 2); return x; }
static void xthl(void) { int x = pop(); push(hl()); sethl(x); }
static void xchg(void) { int x = de(); setde(hl()); sethl(x); }
static void enter(int address) { push(pc); pc = address; }
static void jump(int taken) { int address = fetchword(); if (taken) pc = address; }
static void call(int taken) { int address = fetchword(); if (taken) enter(address); }
static void ret(int taken) { if (taken) pc = pop(); }

static int flags(int x) {
  sign = x >> 7; zero = x == 0;
  even = 0x9669 >> ((x ^ x >> 4) & 15) & 1;
  return x;
}
static int add(int x, int extra) {
  int sum = a + x + extra;
  carry = sum >> 8; half = (a ^ x ^ sum) >> 4 & 1;
  return flags(sum & 255);
}
static int sub(int x, int borrow) {
  int difference = add(255 - x, 1 - borrow);
  carry = 1 - carry;
  return difference;
}
static int inr(int x) { half = (x & 15) == 15; return flags((x + 1) & 255); }
static int dcr(int x) { half = (x & 15) != 0; return flags((x - 1) & 255); }
static void dad(int x) { int sum = hl() + x; carry = sum >> 16; sethl(sum); }
static void logic(int x) { a = flags(x); carry = half = 0; }
static void ana(int x) { int either = a | x; logic(a & x); half = either >> 3 & 1; }
static void left(int bit) { carry = a >> 7; a = (a << 1 | bit) & 255; }
static void right(int bit) { carry = a & 1; a = a >> 1 | bit << 7; }
static void daa(void) {
  int low = half == 1 || (a & 15) > 9 ? 6 : 0;
  int high = carry == 1 || a > 0x99;
  a = add(low + 0x60 * high, 0);
  carry = high;
}

static void run(void) {
  for (;;) {
    switch (fetch()) {
    case 0x00: break;                                   // NOP
    case 0x01: setbc(fetchword()); break;               // LXI B
    case 0x02: poke(bc(), a); break;                    // STAX B
    case 0x03: setbc(bc() + 1); break;                  // INX B
    case 0x04: b = inr(b); break;                       // INR B
    case 0x05: b = dcr(b); break;                       // DCR B
    case 0x06: b = fetch(); break;                      // MVI B
    case 0x07: left(a >> 7); break;                     // RLC
    case 0x08: break;                                   // NOP
    case 0x09: dad(bc()); break;                        // DAD B
    case 0x0A: a = peek(bc()); break;                   // LDAX B
    case 0x0B: setbc(bc() - 1); break;                  // DCX B
    case 0x0C: c = inr(c); break;                       // INR C
    case 0x0D: c = dcr(c); break;                       // DCR C
    case 0x0E: c = fetch(); break;                      // MVI C
    case 0x0F: right(a & 1); break;                     // RRC
    case 0x10: break;                                   // NOP
    case 0x11: setde(fetchword()); break;               // LXI D
    case 0x12: poke(de(), a); break;                    // STAX D
    case 0x13: setde(de() + 1); break;                  // INX D
    case 0x14: d = inr(d); break;                       // INR D
    case 0x15: d = dcr(d); break;                       // DCR D
    case 0x16: d = fetch(); break;                      // MVI D
    case 0x17: left(carry); break;                      // RAL
    case 0x18: break;                                   // NOP
    case 0x19: dad(de()); break;                        // DAD D
    case 0x1A: a = peek(de()); break;                   // LDAX D
    case 0x1B: setde(de() - 1); break;                  // DCX D
    case 0x1C: e = inr(e); break;                       // INR E
    case 0x1D: e = dcr(e); break;                       // DCR E
    case 0x1E: e = fetch(); break;                      // MVI E
    case 0x1F: right(carry); break;                     // RAR
    case 0x20: break;                                   // NOP
    case 0x21: sethl(fetchword()); break;               // LXI H
    case 0x22: pokeword(fetchword(), hl()); break;      // SHLD
    case 0x23: sethl(hl() + 1); break;                  // INX H
    case 0x24: h = inr(h); break;                       // INR H
    case 0x25: h = dcr(h); break;                       // DCR H
    case 0x26: h = fetch(); break;                      // MVI H
    case 0x27: daa(); break;                            // DAA
    case 0x28: break;                                   // NOP
    case 0x29: dad(hl()); break;                        // DAD H
    case 0x2A: sethl(peekword(fetchword())); break;     // LHLD
    case 0x2B: sethl(hl() - 1); break;                  // DCX H
    case 0x2C: l = inr(l); break;                       // INR L
    case 0x2D: l = dcr(l); break;                       // DCR L
    case 0x2E: l = fetch(); break;                      // MVI L
    case 0x2F: a = 255 - a; break;                      // CMA
    case 0x30: break;                                   // NOP
    case 0x31: setsp(fetchword()); break;               // LXI SP
    case 0x32: poke(fetchword(), a); break;             // STA
    case 0x33: setsp(sp + 1); break;                    // INX SP
    case 0x34: poke(hl(), inr(peek(hl()))); break;      // INR M
    case 0x35: poke(hl(), dcr(peek(hl()))); break;      // DCR M
    case 0x36: poke(hl(), fetch()); break;              // MVI M
    case 0x37: carry = 1; break;                        // STC
    case 0x38: break;                                   // NOP
    case 0x39: dad(sp); break;                          // DAD SP
    case 0x3A: a = peek(fetchword()); break;            // LDA
    case 0x3B: setsp(sp - 1); break;                    // DCX SP
    case 0x3C: a = inr(a); break;                       // INR A
    case 0x3D: a = dcr(a); break;                       // DCR A
    case 0x3E: a = fetch(); break;                      // MVI A
    case 0x3F: carry = 1 - carry; break;                // CMC
    case 0x40: break;                                   // MOV B,B
    case 0x41: b = c; break;                            // MOV B,C
    case 0x42: b = d; break;                            // MOV B,D
    case 0x43: b = e; break;                            // MOV B,E
    case 0x44: b = h; break;                            // MOV B,H
    case 0x45: b = l; break;                            // MOV B,L
    case 0x46: b = peek(hl()); break;                   // MOV B,M
    case 0x47: b = a; break;                            // MOV B,A
    case 0x48: c = b; break;                            // MOV C,B
    case 0x49: break;                                   // MOV C,C
    case 0x4A: c = d; break;                            // MOV C,D
    case 0x4B: c = e; break;                            // MOV C,E
    case 0x4C: c = h; break;                            // MOV C,H
    case 0x4D: c = l; break;                            // MOV C,L
    case 0x4E: c = peek(hl()); break;                   // MOV C,M
    case 0x4F: c = a; break;                            // MOV C,A
    case 0x50: d = b; break;                            // MOV D,B
    case 0x51: d = c; break;                            // MOV D,C
    case 0x52: break;                                   // MOV D,D
    case 0x53: d = e; break;                            // MOV D,E
    case 0x54: d = h; break;                            // MOV D,H
    case 0x55: d = l; break;                            // MOV D,L
    case 0x56: d = peek(hl()); break;                   // MOV D,M
    case 0x57: d = a; break;                            // MOV D,A
    case 0x58: e = b; break;                            // MOV E,B
    case 0x59: e = c; break;                            // MOV E,C
    case 0x5A: e = d; break;                            // MOV E,D
    case 0x5B: break;                                   // MOV E,E
    case 0x5C: e = h; break;                            // MOV E,H
    case 0x5D: e = l; break;                            // MOV E,L
    case 0x5E: e = peek(hl()); break;                   // MOV E,M
    case 0x5F: e = a; break;                            // MOV E,A
    case 0x60: h = b; break;                            // MOV H,B
    case 0x61: h = c; break;                            // MOV H,C
    case 0x62: h = d; break;                            // MOV H,D
    case 0x63: h = e; break;                            // MOV H,E
    case 0x64: break;                                   // MOV H,H
    case 0x65: h = l; break;                            // MOV H,L
    case 0x66: h = peek(hl()); break;                   // MOV H,M
    case 0x67: h = a; break;                            // MOV H,A
    case 0x68: l = b; break;                            // MOV L,B
    case 0x69: l = c; break;                            // MOV L,C
    case 0x6A: l = d; break;                            // MOV L,D
    case 0x6B: l = e; break;                            // MOV L,E
    case 0x6C: l = h; break;                            // MOV L,H
    case 0x6D: break;                                   // MOV L,L
    case 0x6E: l = peek(hl()); break;                   // MOV L,M
    case 0x6F: l = a; break;                            // MOV L,A
    case 0x70: poke(hl(), b); break;                    // MOV M,B
    case 0x71: poke(hl(), c); break;                    // MOV M,C
    case 0x72: poke(hl(), d); break;                    // MOV M,D
    case 0x73: poke(hl(), e); break;                    // MOV M,E
    case 0x74: poke(hl(), h); break;                    // MOV M,H
    case 0x75: poke(hl(), l); break;                    // MOV M,L
    case 0x76: return;                                  // HLT
    case 0x77: poke(hl(), a); break;                    // MOV M,A
    case 0x78: a = b; break;                            // MOV A,B
    case 0x79: a = c; break;                            // MOV A,C
    case 0x7A: a = d; break;                            // MOV A,D
    case 0x7B: a = e; break;                            // MOV A,E
    case 0x7C: a = h; break;                            // MOV A,H
    case 0x7D: a = l; break;                            // MOV A,L
    case 0x7E: a = peek(hl()); break;                   // MOV A,M
    case 0x7F: break;                                   // MOV A,A
    case 0x80: a = add(b, 0); break;                    // ADD B
    case 0x81: a = add(c, 0); break;                    // ADD C
    case 0x82: a = add(d, 0); break;                    // ADD D
    case 0x83: a = add(e, 0); break;                    // ADD E
    case 0x84: a = add(h, 0); break;                    // ADD H
    case 0x85: a = add(l, 0); break;                    // ADD L
    case 0x86: a = add(peek(hl()), 0); break;           // ADD M
    case 0x87: a = add(a, 0); break;                    // ADD A
    case 0x88: a = add(b, carry); break;                // ADC B
    case 0x89: a = add(c, carry); break;                // ADC C
    case 0x8A: a = add(d, carry); break;                // ADC D
    case 0x8B: a = add(e, carry); break;                // ADC E
    case 0x8C: a = add(h, carry); break;                // ADC H
    case 0x8D: a = add(l, carry); break;                // ADC L
    case 0x8E: a = add(peek(hl()), carry); break;       // ADC M
    case 0x8F: a = add(a, carry); break;                // ADC A
    case 0x90: a = sub(b, 0); break;                    // SUB B
    case 0x91: a = sub(c, 0); break;                    // SUB C
    case 0x92: a = sub(d, 0); break;                    // SUB D
    case 0x93: a = sub(e, 0); break;                    // SUB E
    case 0x94: a = sub(h, 0); break;                    // SUB H
    case 0x95: a = sub(l, 0); break;                    // SUB L
    case 0x96: a = sub(peek(hl()), 0); break;           // SUB M
    case 0x97: a = sub(a, 0); break;                    // SUB A
    case 0x98: a = sub(b, carry); break;                // SBB B
    case 0x99: a = sub(c, carry); break;                // SBB C
    case 0x9A: a = sub(d, carry); break;                // SBB D
    case 0x9B: a = sub(e, carry); break;                // SBB E
    case 0x9C: a = sub(h, carry); break;                // SBB H
    case 0x9D: a = sub(l, carry); break;                // SBB L
    case 0x9E: a = sub(peek(hl()), carry); break;       // SBB M
    case 0x9F: a = sub(a, carry); break;                // SBB A
    case 0xA0: ana(b); break;                           // ANA B
    case 0xA1: ana(c); break;                           // ANA C
    case 0xA2: ana(d); break;                           // ANA D
    case 0xA3: ana(e); break;                           // ANA E
    case 0xA4: ana(h); break;                           // ANA H
    case 0xA5: ana(l); break;                           // ANA L
    case 0xA6: ana(peek(hl())); break;                  // ANA M
    case 0xA7: ana(a); break;                           // ANA A
    case 0xA8: logic(a ^ b); break;                     // XRA B
    case 0xA9: logic(a ^ c); break;                     // XRA C
    case 0xAA: logic(a ^ d); break;                     // XRA D
    case 0xAB: logic(a ^ e); break;                     // XRA E
    case 0xAC: logic(a ^ h); break;                     // XRA H
    case 0xAD: logic(a ^ l); break;                     // XRA L
    case 0xAE: logic(a ^ peek(hl())); break;            // XRA M
    case 0xAF: logic(a ^ a); break;                     // XRA A
    case 0xB0: logic(a | b); break;                     // ORA B
    case 0xB1: logic(a | c); break;                     // ORA C
    case 0xB2: logic(a | d); break;                     // ORA D
    case 0xB3: logic(a | e); break;                     // ORA E
    case 0xB4: logic(a | h); break;                     // ORA H
    case 0xB5: logic(a | l); break;                     // ORA L
    case 0xB6: logic(a | peek(hl())); break;            // ORA M
    case 0xB7: logic(a | a); break;                     // ORA A
    case 0xB8: sub(b, 0); break;                        // CMP B
    case 0xB9: sub(c, 0); break;                        // CMP C
    case 0xBA: sub(d, 0); break;                        // CMP D
    case 0xBB: sub(e, 0); break;                        // CMP E
    case 0xBC: sub(h, 0); break;                        // CMP H
    case 0xBD: sub(l, 0); break;                        // CMP L
    case 0xBE: sub(peek(hl()), 0); break;               // CMP M
    case 0xBF: sub(a, 0); break;                        // CMP A
    case 0xC0: ret(zero == 0); break;                   // RNZ
    case 0xC1: setbc(pop()); break;                     // POP B
    case 0xC2: jump(zero == 0); break;                  // JNZ
    case 0xC3: jump(1); break;                          // JMP
    case 0xC4: call(zero == 0); break;                  // CNZ
    case 0xC5: push(bc()); break;                       // PUSH B
    case 0xC6: a = add(fetch(), 0); break;              // ADI
    case 0xC7: enter(0); break;                         // RST 0
    case 0xC8: ret(zero == 1); break;                   // RZ
    case 0xC9: ret(1); break;                           // RET
    case 0xCA: jump(zero == 1); break;                  // JZ
    case 0xCB: jump(1); break;                          // JMP
    case 0xCC: call(zero == 1); break;                  // CZ
    case 0xCD: call(1); break;                          // CALL
    case 0xCE: a = add(fetch(), carry); break;          // ACI
    case 0xCF: enter(8); break;                         // RST 1
    case 0xD0: ret(carry == 0); break;                  // RNC
    case 0xD1: setde(pop()); break;                     // POP D
    case 0xD2: jump(carry == 0); break;                 // JNC
    case 0xD3: fetch(); break;                          // OUT
    case 0xD4: call(carry == 0); break;                 // CNC
    case 0xD5: push(de()); break;                       // PUSH D
    case 0xD6: a = sub(fetch(), 0); break;              // SUI
    case 0xD7: enter(16); break;                        // RST 2
    case 0xD8: ret(carry == 1); break;                  // RC
    case 0xD9: ret(1); break;                           // RET
    case 0xDA: jump(carry == 1); break;                 // JC
    case 0xDB: fetch(); a = 0; break;                   // IN
    case 0xDC: call(carry == 1); break;                 // CC
    case 0xDD: call(1); break;                          // CALL
    case 0xDE: a = sub(fetch(), carry); break;          // SBI
    case 0xDF: enter(24); break;                        // RST 3
    case 0xE0: ret(even == 0); break;                   // RPO
    case 0xE1: sethl(pop()); break;                     // POP H
    case 0xE2: jump(even == 0); break;                  // JPO
    case 0xE3: xthl(); break;                           // XTHL
    case 0xE4: call(even == 0); break;                  // CPO
    case 0xE5: push(hl()); break;                       // PUSH H
    case 0xE6: ana(fetch()); break;                     // ANI
    case 0xE7: enter(32); break;                        // RST 4
    case 0xE8: ret(even == 1); break;                   // RPE
    case 0xE9: pc = hl(); break;                        // PCHL
    case 0xEA: jump(even == 1); break;                  // JPE
    case 0xEB: xchg(); break;                           // XCHG
    case 0xEC: call(even == 1); break;                  // CPE
    case 0xED: call(1); break;                          // CALL
    case 0xEE: logic(a ^ fetch()); break;               // XRI
    case 0xEF: enter(40); break;                        // RST 5
    case 0xF0: ret(sign == 0); break;                   // RP
    case 0xF1: setpsw(pop()); break;                    // POP PSW
    case 0xF2: jump(sign == 0); break;                  // JP
    case 0xF3: break;                                   // DI
    case 0xF4: call(sign == 0); break;                  // CP
    case 0xF5: push(psw()); break;                      // PUSH PSW
    case 0xF6: logic(a | fetch()); break;               // ORI
    case 0xF7: enter(48); break;                        // RST 6
    case 0xF8: ret(sign == 1); break;                   // RM
    case 0xF9: sp = hl(); break;                        // SPHL
    case 0xFA: jump(sign == 1); break;                  // JM
    case 0xFB: break;                                   // EI
    case 0xFC: call(sign == 1); break;                  // CM
    case 0xFD: call(1); break;                          // CALL
    case 0xFE: sub(fetch(), 0); break;                  // CPI
    case 0xFF: enter(56); break;                        // RST 7
    }
  }
}

static const unsigned char program[] = {
  // LXI SP,F000; LXI H,1000; LXI B,2000
  0x31, 0x00, 0xF0, 0x21, 0x00, 0x10, 0x01, 0x00, 0x20,
  // fill: MVI M,1; INX H; DCX B; MOV A,B; ORA C; JNZ fill
  0x36, 0x01, 0x23, 0x0B, 0x78, 0xB1, 0xC2, 0x09, 0x00,
  // LXI D,0002
  0x11, 0x02, 0x00,
  // try: LXI H,1000; DAD D; MOV A,M; ORA A; CNZ prime
  0x21, 0x00, 0x10, 0x19, 0x7E, 0xB7, 0xC4, 0x3C, 0x00,
  // INX D; MOV A,D; CPI 20; JC try
  0x13, 0x7A, 0xFE, 0x20, 0xDA, 0x15, 0x00,
  // PUSH B; LHLD 0F00; LXI D,1000
  0xC5, 0x2A, 0x00, 0x0F, 0x11, 0x00, 0x10,
  // check: LDAX D; CALL crc; INX D; MOV A,D
  0x1A, 0xCD, 0x47, 0x00, 0x13, 0x7A,
  // CPI 14; JNZ check
  0xFE, 0x14, 0xC2, 0x2C, 0x00,
  // SHLD 0F00; POP B; HLT
  0x22, 0x00, 0x0F, 0xC1, 0x76,
  // prime: INX B
  0x03,
  // strike: DAD D; MOV A,H; CPI 30; RNC; MVI M,0; JMP strike
  0x19, 0x7C, 0xFE, 0x30, 0xD0, 0x36, 0x00, 0xC3, 0x3D, 0x00,
  // crc: XRA H; MOV H,A; MVI B,8
  0xAC, 0x67, 0x06, 0x08,
  // bit: DAD H; JNC skip
  0x29, 0xD2, 0x57, 0x00,
  // MOV A,H; XRI 10; MOV H,A; MOV A,L; XRI 21; MOV L,A
  0x7C, 0xEE, 0x10, 0x67, 0x7D, 0xEE, 0x21, 0x6F,
  // skip: DCR B; JNZ bit; RET
  0x05, 0xC2, 0x4B, 0x00, 0xC9
};

int main(void) {
  memory = calloc(0x10000, 1);
  memcpy(memory, program, sizeof program);
  setpsw(0);
  for (int i = 1; i <= RUNS; i++) {
    pc = 0;
    run();
  }
  printf("%d %d\n", bc(), hl());
}
