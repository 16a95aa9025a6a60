// Each coroutine has a target of its own for longjump.
LET switchto(transfer, x, y) = VALOF
{ LET frame, label = jumplevel, jumplabel
  jumplevel := 0
  x := transfer(x, y)
  jumplevel, jumplabel := frame, label
  RESULTIS x
}

LET resume(coroutine, value) = VALOF
{ nesting +:= 1
  value := switchto(callco, coroutine, value)
  nesting -:= 1
  RESULTIS value
}

LET wait(value) = VALOF
{ UNLESS nesting RESULTIS value
  waiting := TRUE
  RESULTIS switchto(cowait, value)
}
