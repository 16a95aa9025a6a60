// The room on the current stack. No high-water mark is kept, so the argument is ignored.

SECTION "stackfree"
GET "libhdr"
GET "host"

LET stackfree(since_high_water) = host_stackinfo(stack_end) - host_stackinfo(stack_frame)
