// Code generation. Only this section knows how the two machines differ, apart
// from `linkcells`, the offset of a frame's first variable.

SECTION "generator"

GET "pl0.h"

// An instruction is generated once its construct has been read, so it belongs
// to the line of the symbol before the current one.
LET generate(f, l, m) = emit(f, l, m, lastline)

// Aims the jump at `address` at the next instruction.
LET patch(address) BE instruction(address)!I_modifier := codesize

LET operation
: S_plus  => Opr_add
: S_minus => Opr_sub
: S_times => Opr_mul
: S_slash => Opr_div
: S_eql   => Opr_eql
: S_neq   => Opr_neq
: S_lss   => Opr_lss
: S_gtr   => Opr_gtr
: S_leq   => forpm0 -> Pm0_leq, Wirth_leq
: S_geq   => forpm0 -> Pm0_geq, Wirth_geq

LET genoperator(operator) BE generate(F_opr, 0, operation(operator))

LET genread() BE
  TEST forpm0 THEN generate(F_sio, 0, Sio_inp) ELSE generate(F_opr, 0, Wirth_read)

LET genwrite() BE
  TEST forpm0 THEN generate(F_sio, 0, Sio_out)
  ELSE { generate(F_opr, 0, Wirth_write)
         generate(F_opr, 0, Wirth_newline)
       }

LET genhalt() BE
  TEST forpm0 THEN generate(F_sio, 0, Sio_hlt) ELSE generate(F_opr, 0, Opr_ret)
