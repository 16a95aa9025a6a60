// Scaled arithmetic.

SECTION "muldiv"
GET "libhdr"
GET "host"

LET muldiv(a, b, c) = host_muldiv(a, b, c, @result2)
