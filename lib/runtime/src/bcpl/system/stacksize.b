// The 1979 standard's name for the room on the stack.

SECTION "stacksize"
GET "libhdr"
GET "host"

LET stacksize() = stackfree(FALSE)
