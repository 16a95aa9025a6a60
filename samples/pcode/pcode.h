// What PM/0 and Wirth's p-machine share. Both run instructions of the form
// (function, level, modifier) on one stack of frames. They differ in the layout
// of a frame, the numbers of their operations, and how they read, write and halt.

GET "../common/common.h"

MANIFEST
{ // The functions, numbered as in PM/0. Wirth calls INC "INT", and has no SIO.
  F_lit = 1; F_opr; F_lod; F_sto; F_cal; F_inc; F_jmp; F_jpc; F_sio

  // The modifiers of SIO.
  Sio_out = 0; Sio_inp; Sio_hlt

  // The operations of OPR that the machines number alike.
  Opr_ret = 0; Opr_neg; Opr_add; Opr_sub; Opr_mul; Opr_div; Opr_odd
  Opr_eql = 8; Opr_neq; Opr_lss
  Opr_gtr = 12

  // The others.
  Pm0_mod = 7; Pm0_leq = 11; Pm0_geq = 13
  Wirth_geq = 11; Wirth_leq = 13; Wirth_write; Wirth_newline; Wirth_read

  // An instruction.
  I_function = 0; I_level; I_modifier
  I_line  // of the file that it came from
  I_size

  Most_instructions = 200_000
  Most_levels = 255
  Trace_all = -1

  First_free_global = ug + 50
}

GLOBAL
{ // Set by usepm0 or usewirth, to describe that machine.
  usepm0: ug; usewirth
  litopcode     // the number of LIT in a file; the other functions follow it
  lastfunction
  incname       // the mnemonic of F_inc
  operations    // the names of OPR's operations in order, as findarg takes them
  isoperation   // isoperation(m): whether OPR has that modifier
  linkcells     // the cells of a frame that come before its variables
  staticlink; dynamiclink  // their offsets in a frame
  execute       // execute(f, l, m) obeys an instruction

  // code.b
  codesize; instruction; emit; writeinstruction; writelisting

  // assembler.b
  assemble

  // stack.b
  stack; pc; bp; sp; running; showstores
  takemachineoptions; machinehelp; run
  push; pop; settop; reserve; cell; base; store
  operate; divisor; writevalue; endline

  // trace.b
  traceheading; tracestep
}
