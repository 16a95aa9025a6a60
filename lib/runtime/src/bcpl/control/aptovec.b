// A vector on the stack whose size is not a constant.

SECTION "aptovec"
GET "libhdr"
GET "host"

LET aptovec(procedure, upb) = host_aptovec(procedure, upb)
