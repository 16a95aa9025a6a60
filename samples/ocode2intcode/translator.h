// The translator from OCODE to Intcode. OCODE works on a stack and Intcode on
// two accumulators, so the translator keeps track of where the value of each
// cell of the stack is, and moves it only when it must.

GET "../common/common.h"
GET "../intcode/operations.h"

MANIFEST
{ // How an Intcode instruction forms its address: one of these four, perhaps
  // plus Indirect. The address is also the value that an L would load.
  Number = 0; Local; Global; Label
  Indirect = 4
  In_a = 8  // not an address: the value is in the accumulator

  Link_cells = 2
  Most_labels = 100_000
  Most_cells = 1 << 30
}

GLOBAL
{ // output.b
  reachable: ug  // whether control can arrive at the next instruction
  startoutput; finishoutput; gen; genx; genend; genentry; setlabel; newlabel; labelfor
  datum; stringdata; setglobal; endsection

  // stack.b
  depth; startstack; push; pushcell; flush; setdepth; load; store; assign; update; jumptotop
  monadic; dyadic; indirect; loadbyte

  // externals.b
  useglobal; externalglobal; defineexternal; warnofexternals

  // reader.b
  number; constant; cellnumber; word; string; usedlabel; definedlabel; checklabels

  // translate.b
  translate
}
