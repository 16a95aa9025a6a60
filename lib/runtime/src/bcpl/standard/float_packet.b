// The 1979 standard's floating-point procedures. Each float is the one word of a vector.

SECTION "float_packet"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.float_packet" }

LET initialise() BE floats_are_vectors := TRUE

LET store(result, function, x, y) = VALOF
{ !result := host_maths(function, x, y, 0)
  RESULTIS result
}

LET fplus(a, b, result) = store(result, fl_add, !a, !b)
LET fminus(a, b, result) = store(result, fl_sub, !a, !b)
LET fmult(a, b, result) = store(result, fl_mul, !a, !b)
LET fdiv(a, b, result) = store(result, fl_div, !a, !b)
LET fneg(a, result) = store(result, fl_neg, !a, 0)
LET fabs(a, result) = store(result, fl_abs, !a, 0)
LET ffloat(n, result) = store(result, fl_float, n, 0)

LET ffix(a) = host_maths(fl_fix, !a, 0, 0)

LET fcomp(a, b) = host_maths(fl_ls, !a, !b, 0) -> -1, host_maths(fl_gr, !a, !b, 0) -> 1, 0
