// The Pascal-P4 machine: a typed stack machine whose store holds the stack at
// the bottom and the heap at the top, with the code in a store of its own.

GET "../common/common.h"

MANIFEST
{ // A cell holds any one value in 64 bits. An address is the number of a cell.
  Low = 0; High; Cell

  // The mark that opens a frame. Cell 0 is for a function's result.
  Static_link = 1; Dynamic_link; Old_ep; Return_address; Mark_cells

  // A file is known by the address of its buffer variable.
  Input_file = 5; Output_file; Prd_file; Prr_file; First_variable

  Set_members = 64
  String_cells = 16

  // What a mnemonic stands for. Its routine is called as routine(x, y, q, z), where x, y
  // and z point to cells. One of K_inplace finds its operands in a row from x, and leaves
  // any result there. One of K_routine has at most two, which it only reads, and a result z.
  M_form = 0; M_kind
  M_routine; M_pops; M_pushes
  M_q  // if no operand gives it
  M_upb = M_q

  // The operands that follow a mnemonic.
  Form_none = 0; Form_integer; Form_boolean; Form_character; Form_real; Form_set; Form_string
  Form_nil; Form_increment; Form_decrement; Form_offset; Form_level; Form_local; Form_block
  Form_bounds; Form_jump; Form_call; Form_entry; Form_standard
  Form_procedure  // not an instruction, but the operand of csp

  // The kinds of instruction.
  K_ldc = 1; K_ldo; K_sro; K_lod; K_str; K_lda; K_ind; K_sto; K_ixa; K_inc; K_adi; K_sbi
  K_not; K_and; K_ior; K_inn; K_compare; K_nothing; K_chk; K_chka
  K_ujp; K_fjp; K_xjp; K_ujc; K_mst; K_cup; K_ent; K_retp; K_ret; K_stp
  K_routine; K_inplace
  K_end  // of a part

  // An instruction. A constant fills Q and P, which together are a cell.
  I_meaning = 0; I_q; I_p
  I_place  // if it has a label
  I_line
  I_text   // only for the trace
  I_size

  // A place to which control can pass. Depths are offsets from MP.
  P_instruction = 0
  P_step        // its translation
  P_owner       // the place at which its procedure starts, once that is known
  P_depth       // of the stack's top
  P_isentry     // whether a procedure starts here. If so:
  P_parameters  // their cells
  P_results     // 1 for a function, or else 0
  P_reach       // the greatest depth in it, or what `ent 2` asks for if that is more
  P_upb = P_reach

  // A step, which is what the machine runs; see translate.b. X, Y and Z are operands:
  // the address of a cell, or if negative, minint plus its distance from MP's.
  S_op = 0; S_x; S_y; S_z; S_p; S_q
  S_next  // unless it jumps
  S_instruction
  S_size

  // The operations of steps.
  Op_copy = 0; Op_load; Op_store; Op_address; Op_index; Op_add; Op_subtract; Op_and; Op_or
  Op_member; Op_compare; Op_check; Op_checkpointer
  Op_unless; Op_ifequal; Op_ifunequal; Op_jump; Op_case
  Op_mark; Op_call; Op_return; Op_routine; Op_stop

  // How two values compare. A comparison's operand is the outcomes that make it true.
  Less = 1; Equal = 2; Greater = 4; Unordered = 8
  Outcome_bits = 4  // the size of a block lies above them

  // A natural number of any size that a conversion needs; see natural.b.
  Natural_upb = 320

  // The high word of an IEEE double.
  Sign = minint
  Infinity = #x7FF00000
  Real_one = #x3FF00000
}

GLOBAL
{ // mnemonics.b
  definemnemonics: ug; define; defineroutine; defineinplace; standard; meaningof

  // assembler.b
  code; codeend; entrypoint; assemble

  // operands.b
  depth; floor; local; emit; push; pop; top; result; settle; lastresult; resetstack

  // translate.b
  steps; stepsend; refuse; translate

  // store.b
  store; storecells; readablecells; nil; np; ep
  newstore; newconstant; source; destination; overflow; badpointer; outofrange

  // machine.b
  current; run

  // operations.b
  defineoperations

  // files.b
  openfiles; closefiles; fillbuffer; definefileprocedures

  // watch.b
  tracing; watch

  // integer.b
  setinteger; issmall; negate; setmagnitude; multiply; quotient; remainder; compareintegers

  // real.b
  isnan; isfinite; iszero; setreal; setnan; comparereals
  addreals; multiplyreals; dividereals; squareroot; integertoreal; realtointeger
  realtonatural; naturaltoreal

  // natural.b
  setnatural; copynatural; bitlength; bitsfrom; anybitbelow; comparenaturals
  scaleup; scaledown; shiftnatural; addnatural; subtractnatural; multiplynaturals; dividenaturals

  // decimal.b
  parselong; parsereal; integertext; writereal

  // functions.b
  sine; cosine; exponential; logarithm; arctangent
}
