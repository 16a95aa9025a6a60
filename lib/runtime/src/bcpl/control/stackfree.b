// The room left on the current stack, with its whole size in result2. No high-water mark is kept,
// so the argument is ignored.

SECTION "stackfree"
GET "libhdr"
GET "host"

LET stackfree(since_high_water) = VALOF
{ result2 := host_stackinfo(stack_end) - host_stackinfo(stack_base)
  RESULTIS host_stackinfo(stack_end) - host_stackinfo(stack_frame)
}
