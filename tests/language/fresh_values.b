// A pointer to a local sees the value that the local has only just been given.
GET "libhdr"

LET updated(n) = VALOF
{ LET p = 0
  LET b = 10
  p := @b
  b := b + n
  b := b + !p
  RESULTIS b
}

LET declared(n) = VALOF
{ LET p = @n
  LET a = n + 40
  LET b = p!(n + 1)
  RESULTIS b
}

LET element(n) = VALOF
{ LET v = VEC 1
  v!1 := 10
  v!1 +:= n
  v!1 +:= v!n
  RESULTIS v!1
}

LET own_word() = VALOF
{ LET a = 0
  LET b = @a + 1
  b := !b
  RESULTIS b - @a
}

LET own_byte() = VALOF
{ LET a = 0
  LET b = @a + 1
  b := b%0
  RESULTIS b = (@a + 1 & 255)
}

LET own_field() = VALOF
{ LET a = 0
  LET b = @a
  b := (SLCT 0:0:1) OF b
  RESULTIS b - @a
}

LET start() BE
{ writef("%n %n %n*n", updated(1), declared(1), element(1))
  writef("%n %n %n*n", own_word(), own_byte(), own_field())
}
