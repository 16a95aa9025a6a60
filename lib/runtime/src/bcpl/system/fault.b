// Reporting an error code, and going on.

SECTION "fault"
GET "libhdr"
GET "host"

LET fault(code) BE sawritef("fault %n*n", code)
