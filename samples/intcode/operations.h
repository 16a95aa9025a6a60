// The operations of Intcode's X instruction. Those from 24 up are the porting kit's.

MANIFEST
{ X_rv = 1; X_neg; X_not; X_return; X_mult; X_div; X_rem; X_plus; X_minus
  X_eq; X_ne; X_ls; X_ge; X_gr; X_le; X_lshift; X_rshift
  X_and; X_or; X_neqv; X_eqv; X_finish; X_switch
  X_selectinput; X_selectoutput; X_rdch; X_wrch; X_findinput; X_findoutput
  X_stop; X_level; X_longjump; X_endread; X_endwrite; X_aptovec
  X_getbyte; X_putbyte; X_input; X_output; X_unrdch; X_rewind
}
