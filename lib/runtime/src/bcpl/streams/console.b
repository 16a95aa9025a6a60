// Standard input and output, whichever streams are selected.

SECTION "console"
GET "libhdr"
GET "host"

LET sardch() = host_readbyte(host_standard(standard_input))

LET sawrch(ch) = host_writebyte(host_standard(standard_output), ch)
