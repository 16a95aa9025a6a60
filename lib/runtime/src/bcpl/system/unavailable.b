// The fault for something that the headers name but the library does not provide.

SECTION "unavailable"
GET "libhdr"
GET "host"

LET unavailable(name) BE host_fail("%s is not available in this library", name)
