// The selected streams, which start out as standard input and standard output.

SECTION "standard"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.standard" }

$<CLASSIC STATIC { cis = 0; cos = 0 } $>CLASSIC

LET initialise() BE
{ cis := host_standard(standard_input)
  cos := host_standard(standard_output)
}
