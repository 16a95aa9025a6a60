// Where the main stack lies.

SECTION "stack_bounds"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.stack_bounds" }

$~CLASSIC STATIC { stackbase = 0; stackend = 0 } $>CLASSIC

LET initialise() BE stackbase, stackend := host_stackinfo(stack_base), host_stackinfo(stack_end)
