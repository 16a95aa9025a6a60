// A VEC needs room on the stack only once its declaration is reached.
// status: 70
// stderr: stack overflow
GET "libhdr"

LET fill(v, upb) = VALOF { FOR i = 0 TO upb DO v!i := i; RESULTIS v!upb }

LET work(n) = VALOF
{ IF n < 0 DO { LET large = VEC 2000; RESULTIS fill(large, 2000) }
  IF (n & 1) = 0 DO { LET small = VEC 150; RESULTIS fill(small, 3) }
  RESULTIS 1
}

LET body(n) = VALOF
{ LET total = 0
  FOR i = 1 TO n DO total := total + work(i)
  RESULTIS work(cowait(total))
}

LET start() = VALOF
{ LET coroutine = createco(body, 300)
  writef("%n %n*n", work(-1), callco(coroutine, 6000))
  callco(coroutine, -1)
  RESULTIS 0
}
