// words: 32 64
// The functions of sys(Sys_flt, ...).
GET "libhdr"

LET show(function, a, b, c) BE writef("%i2 %9.4f*n", function, sys(Sys_flt, function, a, b, c))

LET start() = VALOF
{ LET x = ?
  FOR function = fl_abs TO fl_neg DO show(function, -7.5, 2.0)
  FOR function = fl_eq TO fl_ge DO writef("%n ", sys(Sys_flt, function, 1.0, 2.0))
  writef("%n %n ", sys(Sys_flt, fl_avail), sys(Sys_flt, fl_fix, -2.5))
  writef("%n*n", sys(Sys_flt, fl_F2N, 1000, 1.2346))
  FOR function = fl_acos TO fl_exp DO show(function, 0.5, 2.0)
  show(fl_log, 10.0); show(fl_log10, 1000.0)
  FOR function = fl_pow TO fl_floor DO show(function, 2.25, 1.5)
  show(fl_mk, 12345, -3); show(fl_float, -3); show(fl_ldexp, 3.0, 4); show(fl_N2F, 100, 125)
  show(fl_radius2, 3.0, 4.0); show(fl_radius3, 1.0, 2.0, 2.0)
  x := sys(Sys_flt, fl_unmk, -1250.0); writef("%n %n*n", x, result2)
  x := sys(Sys_flt, fl_frexp, 24.0); writef("%6.3f %n*n", x, result2)
  x := sys(Sys_flt, fl_modf, -2.75); writef("%6.3f %6.3f*n", x, result2)
  x := sys(Sys_flt, fl_32to64, #x3FC00000); writef("%x8 %x8*n", result2, x)
  writef("%x8*n", sys(Sys_flt, fl_64to32, 1.5))
  RESULTIS 0
}
