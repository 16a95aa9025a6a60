GET "libhdr"
LET sign(x) = VALOF { IF x > 0 RESULTIS 1; IF x < 0 RESULTIS -1 }
LET find(v, n, x) = VALOF FOR i = 0 TO n IF v!i = x RESULTIS i
LET gcd(a, b) = VALOF
{ IF b = 0 RESULTIS a
  RETURN gcd(b, a MOD b)
}
LET half(n) = VALOF { IF n < 0 RETURN; RESULTIS n / 2 }
LET vector() = VALOF { LET v = VEC 3; RESULTIS v }
LET cell(x) = @x
LET start() BE
{ LET v, t = ?, TABLE 1, 2, 3
  LET w = VEC 10
  w!11 := sign(1) + find(w, 10, 0) + gcd(4, 6) + half(2)
  w%44 := t!3
  v := vector() + cell(1)
}
