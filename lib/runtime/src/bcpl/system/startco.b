// Creating a coroutine and giving it its first value.

SECTION "startco"
GET "libhdr"
GET "host"

LET startco(body, value, stack_words) = VALOF
{ LET coroutine = createco(body, stack_words)
  IF coroutine DO callco(coroutine, value)
  RESULTIS coroutine
}
