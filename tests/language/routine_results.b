// A routine gives the result of the last function that returned.
GET "libhdr"

GLOBAL { count: ug }

LET next(x) = x + 1
LET ends_in_a_call(x) BE next(x)
LET ends_in_a_routine(x) BE ends_in_a_call(x + 1)
LET chooses(x) BE TEST x > 1 THEN next(x) ELSE next(10)
LET goes_on(x) BE { next(x); FOR i = 1 TO 3 DO count := i }
LET calls_nothing(x) BE count := x
LET passes_it_through(x) BE { next(x); calls_nothing(x) }
LET inherits(x) = VALOF { next(x * 2); RESULTIS calls_nothing(x) }
LET recurses(x) BE TEST x = 0 THEN next(4) ELSE recurses(x - 1)

LET try(name, f) BE
{ LET total = 0
  FOR i = 1 TO 4000 DO total := total + f(i & 3)
  writef("%s %n*n", name, total)
}

LET start() = VALOF
{ try("call", ends_in_a_call)
  try("routine", ends_in_a_routine)
  try("choice", chooses)
  try("later commands", goes_on)
  try("through", passes_it_through)
  try("inherited", inherits)
  try("recursion", recurses)
  RESULTIS 0
}
