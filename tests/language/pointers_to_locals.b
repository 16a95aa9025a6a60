// A pointer to one local reaches the others, in either direction.
GET "libhdr"

GLOBAL { kept: ug }

LET sum(n, a, b, c) = VALOF
{ LET v, s = @a - 1, 0
  FOR i = 1 TO v!0 DO s := s + v!i
  RESULTIS s
}

LET bump_before(p) BE p!-1 := p!-1 + 1
LET pass_on(p) BE bump_before(p - 1)
LET bump_kept() BE kept!-1 := kept!-1 + 1

LET through_callees(x) = VALOF
{ LET a, b, c = x, 10, 20
  pass_on(@c)
  RESULTIS a + b + c
}

LET through_a_global(x) = VALOF
{ LET a, b = x, 10
  kept := @b
  bump_kept()
  RESULTIS a + b
}

LET through_a_pointer_to_the_pointer(x) = VALOF
{ LET a, b = x, 10
  LET p = @b
  LET q = @p
  (!q)!-1 := 7
  RESULTIS a + b
}

LET through_a_vector(x) = VALOF
{ LET a, b = x, 10
  LET v = VEC 1
  v!1 := @b
  FOR i = 1 TO 1 DO v!i!-1 := 5
  RESULTIS a + b
}

LET moves_a_vector(x) = VALOF
{ LET other = VEC 1
  LET v = VEC 1 AND after = 0
  LET p = @after
  other!0, v!0 := 1, 2
  p!-1 := other
  RESULTIS v!0
}

LET moves_a_counter(x) = VALOF
{ LET turns = 0
  FOR i = 1 TO x + 9 DO
  { LET inner = 0
    turns := turns + 1
    bump_before(@inner - 1)
  }
  RESULTIS turns
}

LET try(name, f) BE
{ LET total = 0
  FOR i = 1 TO 4000 DO total := (total + f(i & 3, 1, 2, 3)) MOD 10000
  writef("%s %n*n", name, total)
}

LET start() = VALOF
{ try("sum", sum)
  try("callees", through_callees)
  try("global", through_a_global)
  try("pointer", through_a_pointer_to_the_pointer)
  try("vector", through_a_vector)
  try("moved vector", moves_a_vector)
  try("moved counter", moves_a_counter)
  RESULTIS 0
}
