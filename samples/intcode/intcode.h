// The Intcode machine, with 32-bit words. Its store holds, from address 0 up:
// the global vector, the assembled program, the stack, and the vectors of getvec.

GET "../common/common.h"
GET "operations.h"

MANIFEST
{ Most_globals = 65_536
  Most_code = 1 << 20
  Store_size = 1 << 23
  Global_base = 1  // the register G, which never changes
  Code_base = Global_base + Most_globals

  // The functions, in the order of their letters.
  F_load = 0; F_store; F_add; F_jump; F_true; F_false; F_call; F_execute

  // An instruction. If the address does not fit, the next word holds it.
  Function_bits = 7
  Indirect_bit = 8; P_bit = 16; G_bit = 32; Long_bit = 64
  Address_shift = 7
  Most_short_address = (1 << 32 - Address_shift) - 1

  X_library = 1000  // plus a global's number: the built-in routine for that global
}

GLOBAL
{ // store.b
  store: ug; codetop
  stackneeded  // how far up the current frame may reach
  heapbase     // the lowest address that getvec has given out
  newstore; deposit; depositinstruction; cell; bytecell; string; placeof

  // assembler.b
  assemble; writesizes

  // machine.b
  run

  // streams.b
  openstreams; streamoperation

  // library.b
  librarybase; addlibrary; calllibrary
}
