// Creating a coroutine and giving it its first values.

SECTION "startco"
GET "libhdr"
GET "host"

LET startco(body, value, stack_words) = VALOF
{ LET coroutine = createco(body, stack_words)
  IF coroutine DO callco(coroutine, value)
  RESULTIS coroutine
}

// A section with an initialiser is linked for every global that it assigns, so this,
// which assigns result2, stands apart from the other coroutine routines.
LET initco(body, size, a, b, c, d, e, f, g, h, i, j, k) = VALOF
{ LET coroutine = createco(body, size)
  result2 := coroutine -> callco(coroutine, @a), 0
  RESULTIS coroutine
}
