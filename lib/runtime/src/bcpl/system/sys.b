// Cintcode's door to the operating system.
//
// Programs call its maths in their inner loops, so this part is kept small enough to be inlined.

SECTION "sys"
GET "libhdr"
GET "host"

LET sys(operation, a, b, c, d, e, f, g) =
  operation = Sys_flt & a ~= fl_radius3 -> host_maths(a, b, c, @result2),
                                           rare_operation(operation, a, b, c, d, e, f, g)
