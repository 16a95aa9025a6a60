// Ending the program.

SECTION "stop"
GET "libhdr"
GET "host"

LET stop(status) BE host_stop(status)
