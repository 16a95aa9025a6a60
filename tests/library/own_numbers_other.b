// The second half of own_numbers_shared.b.
GLOBAL $( WRCH:20; WRITEF:21; MULDIV:22; SAWRCH:23; OTHER:150 $)
LET WRCH(CH) BE SAWRCH(CH = 'o' -> 'O', CH)
LET OTHER() BE WRITEF("two %N*N", MULDIV(6, 7, 3))
