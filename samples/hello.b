GET "libhdr"

LET start() = VALOF
{ writes("Hello, world!*n")
  RESULTIS 0
}
