// What real programs do on purpose, none of which may draw a warning.
GET "libhdr"
GLOBAL { hook: ug; size; length: ug + 1; print: 94 }
LET fail(format, a, b) BE { writef(format, a, b); stop(1) }
LET report(format, a, b) BE writef("%f*n", format, a, b)
LET node(a, b, c) = VALOF { LET p = getvec(2); p!0, p!1, p!2 := a, b, c; RESULTIS p }
LET optional(has, x) = has -> x + 1, 0
LET sum(n, first) = VALOF { LET s = 0; FOR i = 0 TO n - 1 DO s := s + (@first)!i; RESULTIS s }
LET checked(x) = VALOF { IF x > 0 RESULTIS x; fail("bad*n") }
LET name(k) = VALOF SWITCHON k INTO { CASE 0: RESULTIS "a"; ENDCASE; CASE 1: RESULTIS "b" }
LET lowest(bits) = VALOF FOR i = 0 TO 31 IF (bits >> i & 1) = 1 RESULTIS i
LET ignored() = VALOF newline()
LET hands_on(x) BE optional(TRUE, x)
LET walk(p, s) BE { WHILE !p DO p := p + 1; IF s%0 > 2 & s%2 = 0 RETURN }
LET grown() = VALOF { LET v = VEC 1; v := getvec(9); v!9 := 0; RESULTIS v }
LET hook(a) BE writen(a + 1)
LET start() = VALOF
{ LET t, a, b = 0, 1, 2
  LET v = VEC 3
  t, a, b := a, b, t
  hook := ignored
  hook()
  ignored()
  size := @v!4 - v
  report("none")
  walk(node(0), name(optional(FALSE)))
  print("%n*n", length)
  writef("%i5 %5i %d2 %8.2d %x8 %% %p\a\b\ %-%n %f", a--b, 2, 3, 4, 5, 6, "%n", 7)
  writef("%n %n*n", sum(3, 1, 2, 3) + checked(1) + lowest(4), hands_on(grown()!9))
}
