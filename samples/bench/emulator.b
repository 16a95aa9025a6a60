// An emulator: an Intel 8080, with no ports or interrupts, sieves primes and takes a CRC.

GET "libhdr"

MANIFEST $( runs = 100; codebytes = 92 $)

GLOBAL
$( a: 200; b: 201; c: 202; d: 203; e: 204; h: 205; l: 206; sp: 207; pc: 208
   sign: 209; zero: 210; half: 211; even: 212; carry: 213  // each 0 or 1
   memory: 214
$)

LET peek(address) = memory%address
LET poke(address, x) BE memory%address := x
LET peekword(address) = peek(address) | peek((address + 1) & #xFFFF) << 8
LET pokeword(address, x) BE $( poke(address, x & 255); poke((address + 1) & #xFFFF, x >> 8) $)

LET fetch() = VALOF $( LET x = peek(pc); pc := (pc + 1) & #xFFFF; RESULTIS x $)
LET fetchword() = VALOF $( LET x = peekword(pc); pc := (pc + 2) & #xFFFF; RESULTIS x $)

// Pairs of registers.
LET bc() = b << 8 | c
LET de() = d << 8 | e
LET hl() = h << 8 | l
LET psw() = a << 8 | sign << 7 | zero << 6 | half << 4 | even << 2 | 2 | carry
LET setbc(x) BE b, c := x >> 8 & 255, x & 255
LET setde(x) BE d, e := x >> 8 & 255, x & 255
LET sethl(x) BE h, l := x >> 8 & 255, x & 255
LET setsp(x) BE sp := x & #xFFFF
LET setpsw(x) BE
$( a, sign, zero := x >> 8, x >> 7 & 1, x >> 6 & 1
   half, even, carry := x >> 4 & 1, x >> 2 & 1, x & 1
$)

// The stack, and jumps.
LET push(x) BE $( setsp(sp - 2); pokeword(sp, x) $)
LET pop() = VALOF $( LET x = peekword(sp); setsp(sp + 2); RESULTIS x $)
LET xthl() BE $( LET x = pop(); push(hl()); sethl(x) $)
LET xchg() BE $( LET x = de(); setde(hl()); sethl(x) $)
LET enter(address) BE $( push(pc); pc := address $)
LET jump(taken) BE $( LET address = fetchword(); IF taken DO pc := address $)
LET call(taken) BE $( LET address = fetchword(); IF taken DO enter(address) $)
LET ret(taken) BE IF taken DO pc := pop()

// Arithmetic. Bit n of #x9669 says whether n has an even number of ones.
LET flags(x) = VALOF
$( sign, zero := x >> 7, x = 0 -> 1, 0
   even := #x9669 >> ((x NEQV x >> 4) & 15) & 1
   RESULTIS x
$)
LET add(x, extra) = VALOF
$( LET sum = a + x + extra
   carry, half := sum >> 8, (a NEQV x NEQV sum) >> 4 & 1
   RESULTIS flags(sum & 255)
$)
LET sub(x, borrow) = VALOF
$( LET difference = add(255 - x, 1 - borrow)
   carry := 1 - carry
   RESULTIS difference
$)
LET inr(x) = VALOF $( half := (x & 15) = 15 -> 1, 0; RESULTIS flags((x + 1) & 255) $)
LET dcr(x) = VALOF $( half := (x & 15) = 0 -> 0, 1; RESULTIS flags((x - 1) & 255) $)
LET dad(x) BE $( LET sum = hl() + x; carry := sum >> 16; sethl(sum) $)
LET logic(x) BE a, carry, half := flags(x), 0, 0
LET ana(x) BE $( LET either = a | x; logic(a & x); half := either >> 3 & 1 $)
LET left(bit) BE carry, a := a >> 7, (a << 1 | bit) & 255
LET right(bit) BE carry, a := a & 1, a >> 1 | bit << 7
LET daa() BE
$( LET low = half = 1 | (a & 15) > 9 -> 6, 0
   LET high = carry = 1 | a > #x99 -> 1, 0
   a := add(low + #x60 * high, 0)
   carry := high
$)

LET run() BE SWITCHON fetch() INTO
$( CASE #x00: ENDCASE                                   // NOP
   CASE #x01: setbc(fetchword()); ENDCASE               // LXI B
   CASE #x02: poke(bc(), a); ENDCASE                    // STAX B
   CASE #x03: setbc(bc() + 1); ENDCASE                  // INX B
   CASE #x04: b := inr(b); ENDCASE                      // INR B
   CASE #x05: b := dcr(b); ENDCASE                      // DCR B
   CASE #x06: b := fetch(); ENDCASE                     // MVI B
   CASE #x07: left(a >> 7); ENDCASE                     // RLC
   CASE #x08: ENDCASE                                   // NOP
   CASE #x09: dad(bc()); ENDCASE                        // DAD B
   CASE #x0A: a := peek(bc()); ENDCASE                  // LDAX B
   CASE #x0B: setbc(bc() - 1); ENDCASE                  // DCX B
   CASE #x0C: c := inr(c); ENDCASE                      // INR C
   CASE #x0D: c := dcr(c); ENDCASE                      // DCR C
   CASE #x0E: c := fetch(); ENDCASE                     // MVI C
   CASE #x0F: right(a & 1); ENDCASE                     // RRC
   CASE #x10: ENDCASE                                   // NOP
   CASE #x11: setde(fetchword()); ENDCASE               // LXI D
   CASE #x12: poke(de(), a); ENDCASE                    // STAX D
   CASE #x13: setde(de() + 1); ENDCASE                  // INX D
   CASE #x14: d := inr(d); ENDCASE                      // INR D
   CASE #x15: d := dcr(d); ENDCASE                      // DCR D
   CASE #x16: d := fetch(); ENDCASE                     // MVI D
   CASE #x17: left(carry); ENDCASE                      // RAL
   CASE #x18: ENDCASE                                   // NOP
   CASE #x19: dad(de()); ENDCASE                        // DAD D
   CASE #x1A: a := peek(de()); ENDCASE                  // LDAX D
   CASE #x1B: setde(de() - 1); ENDCASE                  // DCX D
   CASE #x1C: e := inr(e); ENDCASE                      // INR E
   CASE #x1D: e := dcr(e); ENDCASE                      // DCR E
   CASE #x1E: e := fetch(); ENDCASE                     // MVI E
   CASE #x1F: right(carry); ENDCASE                     // RAR
   CASE #x20: ENDCASE                                   // NOP
   CASE #x21: sethl(fetchword()); ENDCASE               // LXI H
   CASE #x22: pokeword(fetchword(), hl()); ENDCASE      // SHLD
   CASE #x23: sethl(hl() + 1); ENDCASE                  // INX H
   CASE #x24: h := inr(h); ENDCASE                      // INR H
   CASE #x25: h := dcr(h); ENDCASE                      // DCR H
   CASE #x26: h := fetch(); ENDCASE                     // MVI H
   CASE #x27: daa(); ENDCASE                            // DAA
   CASE #x28: ENDCASE                                   // NOP
   CASE #x29: dad(hl()); ENDCASE                        // DAD H
   CASE #x2A: sethl(peekword(fetchword())); ENDCASE     // LHLD
   CASE #x2B: sethl(hl() - 1); ENDCASE                  // DCX H
   CASE #x2C: l := inr(l); ENDCASE                      // INR L
   CASE #x2D: l := dcr(l); ENDCASE                      // DCR L
   CASE #x2E: l := fetch(); ENDCASE                     // MVI L
   CASE #x2F: a := 255 - a; ENDCASE                     // CMA
   CASE #x30: ENDCASE                                   // NOP
   CASE #x31: setsp(fetchword()); ENDCASE               // LXI SP
   CASE #x32: poke(fetchword(), a); ENDCASE             // STA
   CASE #x33: setsp(sp + 1); ENDCASE                    // INX SP
   CASE #x34: poke(hl(), inr(peek(hl()))); ENDCASE      // INR M
   CASE #x35: poke(hl(), dcr(peek(hl()))); ENDCASE      // DCR M
   CASE #x36: poke(hl(), fetch()); ENDCASE              // MVI M
   CASE #x37: carry := 1; ENDCASE                       // STC
   CASE #x38: ENDCASE                                   // NOP
   CASE #x39: dad(sp); ENDCASE                          // DAD SP
   CASE #x3A: a := peek(fetchword()); ENDCASE           // LDA
   CASE #x3B: setsp(sp - 1); ENDCASE                    // DCX SP
   CASE #x3C: a := inr(a); ENDCASE                      // INR A
   CASE #x3D: a := dcr(a); ENDCASE                      // DCR A
   CASE #x3E: a := fetch(); ENDCASE                     // MVI A
   CASE #x3F: carry := 1 - carry; ENDCASE               // CMC
   CASE #x40: ENDCASE                                   // MOV B,B
   CASE #x41: b := c; ENDCASE                           // MOV B,C
   CASE #x42: b := d; ENDCASE                           // MOV B,D
   CASE #x43: b := e; ENDCASE                           // MOV B,E
   CASE #x44: b := h; ENDCASE                           // MOV B,H
   CASE #x45: b := l; ENDCASE                           // MOV B,L
   CASE #x46: b := peek(hl()); ENDCASE                  // MOV B,M
   CASE #x47: b := a; ENDCASE                           // MOV B,A
   CASE #x48: c := b; ENDCASE                           // MOV C,B
   CASE #x49: ENDCASE                                   // MOV C,C
   CASE #x4A: c := d; ENDCASE                           // MOV C,D
   CASE #x4B: c := e; ENDCASE                           // MOV C,E
   CASE #x4C: c := h; ENDCASE                           // MOV C,H
   CASE #x4D: c := l; ENDCASE                           // MOV C,L
   CASE #x4E: c := peek(hl()); ENDCASE                  // MOV C,M
   CASE #x4F: c := a; ENDCASE                           // MOV C,A
   CASE #x50: d := b; ENDCASE                           // MOV D,B
   CASE #x51: d := c; ENDCASE                           // MOV D,C
   CASE #x52: ENDCASE                                   // MOV D,D
   CASE #x53: d := e; ENDCASE                           // MOV D,E
   CASE #x54: d := h; ENDCASE                           // MOV D,H
   CASE #x55: d := l; ENDCASE                           // MOV D,L
   CASE #x56: d := peek(hl()); ENDCASE                  // MOV D,M
   CASE #x57: d := a; ENDCASE                           // MOV D,A
   CASE #x58: e := b; ENDCASE                           // MOV E,B
   CASE #x59: e := c; ENDCASE                           // MOV E,C
   CASE #x5A: e := d; ENDCASE                           // MOV E,D
   CASE #x5B: ENDCASE                                   // MOV E,E
   CASE #x5C: e := h; ENDCASE                           // MOV E,H
   CASE #x5D: e := l; ENDCASE                           // MOV E,L
   CASE #x5E: e := peek(hl()); ENDCASE                  // MOV E,M
   CASE #x5F: e := a; ENDCASE                           // MOV E,A
   CASE #x60: h := b; ENDCASE                           // MOV H,B
   CASE #x61: h := c; ENDCASE                           // MOV H,C
   CASE #x62: h := d; ENDCASE                           // MOV H,D
   CASE #x63: h := e; ENDCASE                           // MOV H,E
   CASE #x64: ENDCASE                                   // MOV H,H
   CASE #x65: h := l; ENDCASE                           // MOV H,L
   CASE #x66: h := peek(hl()); ENDCASE                  // MOV H,M
   CASE #x67: h := a; ENDCASE                           // MOV H,A
   CASE #x68: l := b; ENDCASE                           // MOV L,B
   CASE #x69: l := c; ENDCASE                           // MOV L,C
   CASE #x6A: l := d; ENDCASE                           // MOV L,D
   CASE #x6B: l := e; ENDCASE                           // MOV L,E
   CASE #x6C: l := h; ENDCASE                           // MOV L,H
   CASE #x6D: ENDCASE                                   // MOV L,L
   CASE #x6E: l := peek(hl()); ENDCASE                  // MOV L,M
   CASE #x6F: l := a; ENDCASE                           // MOV L,A
   CASE #x70: poke(hl(), b); ENDCASE                    // MOV M,B
   CASE #x71: poke(hl(), c); ENDCASE                    // MOV M,C
   CASE #x72: poke(hl(), d); ENDCASE                    // MOV M,D
   CASE #x73: poke(hl(), e); ENDCASE                    // MOV M,E
   CASE #x74: poke(hl(), h); ENDCASE                    // MOV M,H
   CASE #x75: poke(hl(), l); ENDCASE                    // MOV M,L
   CASE #x76: RETURN                                    // HLT
   CASE #x77: poke(hl(), a); ENDCASE                    // MOV M,A
   CASE #x78: a := b; ENDCASE                           // MOV A,B
   CASE #x79: a := c; ENDCASE                           // MOV A,C
   CASE #x7A: a := d; ENDCASE                           // MOV A,D
   CASE #x7B: a := e; ENDCASE                           // MOV A,E
   CASE #x7C: a := h; ENDCASE                           // MOV A,H
   CASE #x7D: a := l; ENDCASE                           // MOV A,L
   CASE #x7E: a := peek(hl()); ENDCASE                  // MOV A,M
   CASE #x7F: ENDCASE                                   // MOV A,A
   CASE #x80: a := add(b, 0); ENDCASE                   // ADD B
   CASE #x81: a := add(c, 0); ENDCASE                   // ADD C
   CASE #x82: a := add(d, 0); ENDCASE                   // ADD D
   CASE #x83: a := add(e, 0); ENDCASE                   // ADD E
   CASE #x84: a := add(h, 0); ENDCASE                   // ADD H
   CASE #x85: a := add(l, 0); ENDCASE                   // ADD L
   CASE #x86: a := add(peek(hl()), 0); ENDCASE          // ADD M
   CASE #x87: a := add(a, 0); ENDCASE                   // ADD A
   CASE #x88: a := add(b, carry); ENDCASE               // ADC B
   CASE #x89: a := add(c, carry); ENDCASE               // ADC C
   CASE #x8A: a := add(d, carry); ENDCASE               // ADC D
   CASE #x8B: a := add(e, carry); ENDCASE               // ADC E
   CASE #x8C: a := add(h, carry); ENDCASE               // ADC H
   CASE #x8D: a := add(l, carry); ENDCASE               // ADC L
   CASE #x8E: a := add(peek(hl()), carry); ENDCASE      // ADC M
   CASE #x8F: a := add(a, carry); ENDCASE               // ADC A
   CASE #x90: a := sub(b, 0); ENDCASE                   // SUB B
   CASE #x91: a := sub(c, 0); ENDCASE                   // SUB C
   CASE #x92: a := sub(d, 0); ENDCASE                   // SUB D
   CASE #x93: a := sub(e, 0); ENDCASE                   // SUB E
   CASE #x94: a := sub(h, 0); ENDCASE                   // SUB H
   CASE #x95: a := sub(l, 0); ENDCASE                   // SUB L
   CASE #x96: a := sub(peek(hl()), 0); ENDCASE          // SUB M
   CASE #x97: a := sub(a, 0); ENDCASE                   // SUB A
   CASE #x98: a := sub(b, carry); ENDCASE               // SBB B
   CASE #x99: a := sub(c, carry); ENDCASE               // SBB C
   CASE #x9A: a := sub(d, carry); ENDCASE               // SBB D
   CASE #x9B: a := sub(e, carry); ENDCASE               // SBB E
   CASE #x9C: a := sub(h, carry); ENDCASE               // SBB H
   CASE #x9D: a := sub(l, carry); ENDCASE               // SBB L
   CASE #x9E: a := sub(peek(hl()), carry); ENDCASE      // SBB M
   CASE #x9F: a := sub(a, carry); ENDCASE               // SBB A
   CASE #xA0: ana(b); ENDCASE                           // ANA B
   CASE #xA1: ana(c); ENDCASE                           // ANA C
   CASE #xA2: ana(d); ENDCASE                           // ANA D
   CASE #xA3: ana(e); ENDCASE                           // ANA E
   CASE #xA4: ana(h); ENDCASE                           // ANA H
   CASE #xA5: ana(l); ENDCASE                           // ANA L
   CASE #xA6: ana(peek(hl())); ENDCASE                  // ANA M
   CASE #xA7: ana(a); ENDCASE                           // ANA A
   CASE #xA8: logic(a NEQV b); ENDCASE                  // XRA B
   CASE #xA9: logic(a NEQV c); ENDCASE                  // XRA C
   CASE #xAA: logic(a NEQV d); ENDCASE                  // XRA D
   CASE #xAB: logic(a NEQV e); ENDCASE                  // XRA E
   CASE #xAC: logic(a NEQV h); ENDCASE                  // XRA H
   CASE #xAD: logic(a NEQV l); ENDCASE                  // XRA L
   CASE #xAE: logic(a NEQV peek(hl())); ENDCASE         // XRA M
   CASE #xAF: logic(a NEQV a); ENDCASE                  // XRA A
   CASE #xB0: logic(a | b); ENDCASE                     // ORA B
   CASE #xB1: logic(a | c); ENDCASE                     // ORA C
   CASE #xB2: logic(a | d); ENDCASE                     // ORA D
   CASE #xB3: logic(a | e); ENDCASE                     // ORA E
   CASE #xB4: logic(a | h); ENDCASE                     // ORA H
   CASE #xB5: logic(a | l); ENDCASE                     // ORA L
   CASE #xB6: logic(a | peek(hl())); ENDCASE            // ORA M
   CASE #xB7: logic(a | a); ENDCASE                     // ORA A
   CASE #xB8: sub(b, 0); ENDCASE                        // CMP B
   CASE #xB9: sub(c, 0); ENDCASE                        // CMP C
   CASE #xBA: sub(d, 0); ENDCASE                        // CMP D
   CASE #xBB: sub(e, 0); ENDCASE                        // CMP E
   CASE #xBC: sub(h, 0); ENDCASE                        // CMP H
   CASE #xBD: sub(l, 0); ENDCASE                        // CMP L
   CASE #xBE: sub(peek(hl()), 0); ENDCASE               // CMP M
   CASE #xBF: sub(a, 0); ENDCASE                        // CMP A
   CASE #xC0: ret(zero = 0); ENDCASE                    // RNZ
   CASE #xC1: setbc(pop()); ENDCASE                     // POP B
   CASE #xC2: jump(zero = 0); ENDCASE                   // JNZ
   CASE #xC3: jump(TRUE); ENDCASE                       // JMP
   CASE #xC4: call(zero = 0); ENDCASE                   // CNZ
   CASE #xC5: push(bc()); ENDCASE                       // PUSH B
   CASE #xC6: a := add(fetch(), 0); ENDCASE             // ADI
   CASE #xC7: enter(0); ENDCASE                         // RST 0
   CASE #xC8: ret(zero = 1); ENDCASE                    // RZ
   CASE #xC9: ret(TRUE); ENDCASE                        // RET
   CASE #xCA: jump(zero = 1); ENDCASE                   // JZ
   CASE #xCB: jump(TRUE); ENDCASE                       // JMP
   CASE #xCC: call(zero = 1); ENDCASE                   // CZ
   CASE #xCD: call(TRUE); ENDCASE                       // CALL
   CASE #xCE: a := add(fetch(), carry); ENDCASE         // ACI
   CASE #xCF: enter(8); ENDCASE                         // RST 1
   CASE #xD0: ret(carry = 0); ENDCASE                   // RNC
   CASE #xD1: setde(pop()); ENDCASE                     // POP D
   CASE #xD2: jump(carry = 0); ENDCASE                  // JNC
   CASE #xD3: fetch(); ENDCASE                          // OUT
   CASE #xD4: call(carry = 0); ENDCASE                  // CNC
   CASE #xD5: push(de()); ENDCASE                       // PUSH D
   CASE #xD6: a := sub(fetch(), 0); ENDCASE             // SUI
   CASE #xD7: enter(16); ENDCASE                        // RST 2
   CASE #xD8: ret(carry = 1); ENDCASE                   // RC
   CASE #xD9: ret(TRUE); ENDCASE                        // RET
   CASE #xDA: jump(carry = 1); ENDCASE                  // JC
   CASE #xDB: fetch(); a := 0; ENDCASE                  // IN
   CASE #xDC: call(carry = 1); ENDCASE                  // CC
   CASE #xDD: call(TRUE); ENDCASE                       // CALL
   CASE #xDE: a := sub(fetch(), carry); ENDCASE         // SBI
   CASE #xDF: enter(24); ENDCASE                        // RST 3
   CASE #xE0: ret(even = 0); ENDCASE                    // RPO
   CASE #xE1: sethl(pop()); ENDCASE                     // POP H
   CASE #xE2: jump(even = 0); ENDCASE                   // JPO
   CASE #xE3: xthl(); ENDCASE                           // XTHL
   CASE #xE4: call(even = 0); ENDCASE                   // CPO
   CASE #xE5: push(hl()); ENDCASE                       // PUSH H
   CASE #xE6: ana(fetch()); ENDCASE                     // ANI
   CASE #xE7: enter(32); ENDCASE                        // RST 4
   CASE #xE8: ret(even = 1); ENDCASE                    // RPE
   CASE #xE9: pc := hl(); ENDCASE                       // PCHL
   CASE #xEA: jump(even = 1); ENDCASE                   // JPE
   CASE #xEB: xchg(); ENDCASE                           // XCHG
   CASE #xEC: call(even = 1); ENDCASE                   // CPE
   CASE #xED: call(TRUE); ENDCASE                       // CALL
   CASE #xEE: logic(a NEQV fetch()); ENDCASE            // XRI
   CASE #xEF: enter(40); ENDCASE                        // RST 5
   CASE #xF0: ret(sign = 0); ENDCASE                    // RP
   CASE #xF1: setpsw(pop()); ENDCASE                    // POP PSW
   CASE #xF2: jump(sign = 0); ENDCASE                   // JP
   CASE #xF3: ENDCASE                                   // DI
   CASE #xF4: call(sign = 0); ENDCASE                   // CP
   CASE #xF5: push(psw()); ENDCASE                      // PUSH PSW
   CASE #xF6: logic(a | fetch()); ENDCASE               // ORI
   CASE #xF7: enter(48); ENDCASE                        // RST 6
   CASE #xF8: ret(sign = 1); ENDCASE                    // RM
   CASE #xF9: sp := hl(); ENDCASE                       // SPHL
   CASE #xFA: jump(sign = 1); ENDCASE                   // JM
   CASE #xFB: ENDCASE                                   // EI
   CASE #xFC: call(sign = 1); ENDCASE                   // CM
   CASE #xFD: call(TRUE); ENDCASE                       // CALL
   CASE #xFE: sub(fetch(), 0); ENDCASE                  // CPI
   CASE #xFF: enter(56); ENDCASE                        // RST 7
$) REPEAT

// Counts the primes below 8192 in BC, and takes the CRC in HL on over 1024 of the sieve's flags.
// The numbers in its comments are hexadecimal.
LET program() = TABLE
   // LXI SP,F000; LXI H,1000; LXI B,2000
   #x31, #x00, #xF0, #x21, #x00, #x10, #x01, #x00, #x20,
   // fill: MVI M,1; INX H; DCX B; MOV A,B; ORA C; JNZ fill
   #x36, #x01, #x23, #x0B, #x78, #xB1, #xC2, #x09, #x00,
   // LXI D,0002
   #x11, #x02, #x00,
   // try: LXI H,1000; DAD D; MOV A,M; ORA A; CNZ prime
   #x21, #x00, #x10, #x19, #x7E, #xB7, #xC4, #x3C, #x00,
   // INX D; MOV A,D; CPI 20; JC try
   #x13, #x7A, #xFE, #x20, #xDA, #x15, #x00,
   // PUSH B; LHLD 0F00; LXI D,1000
   #xC5, #x2A, #x00, #x0F, #x11, #x00, #x10,
   // check: LDAX D; CALL crc; INX D; MOV A,D
   #x1A, #xCD, #x47, #x00, #x13, #x7A,
   // CPI 14; JNZ check
   #xFE, #x14, #xC2, #x2C, #x00,
   // SHLD 0F00; POP B; HLT
   #x22, #x00, #x0F, #xC1, #x76,
   // prime: INX B
   #x03,
   // strike: DAD D; MOV A,H; CPI 30; RNC; MVI M,0; JMP strike
   #x19, #x7C, #xFE, #x30, #xD0, #x36, #x00, #xC3, #x3D, #x00,
   // crc: XRA H; MOV H,A; MVI B,8
   #xAC, #x67, #x06, #x08,
   // bit: DAD H; JNC skip
   #x29, #xD2, #x57, #x00,
   // MOV A,H; XRI 10; MOV H,A; MOV A,L; XRI 21; MOV L,A
   #x7C, #xEE, #x10, #x67, #x7D, #xEE, #x21, #x6F,
   // skip: DCR B; JNZ bit; RET
   #x05, #xC2, #x4B, #x00, #xC9

LET start() = VALOF
$( memory := getvec(#x10000 / bytesperword)
   FOR address = 0 TO #xFFFF DO poke(address, address < codebytes -> program()!address, 0)
   setpsw(0)
   FOR i = 1 TO runs DO
   $( pc := 0
      run()
   $)
   writef("%n %n*n", bc(), hl())
   RESULTIS 0
$)
