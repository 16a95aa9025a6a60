// The first section is the header of the others. Its names were retyped with `_` for `.`.
GET "SYS:G.LIBHDR"
GLOBAL $( twice_it: ug $)
MANIFEST $( base.value = 21 $)
..
SECTION "ONE"
GET ""
LET twice_it(n) = 2*n

..  // another
SECTION "TWO"
GET ""
LET start() BE writef("%N*N", twice.it(base_value))
