// The stack, as the translator follows it through a procedure.
//
// An instruction always finds the stack at the same depth, so each cell of it is an
// operand like any local variable. A value that is only loaded need not even be copied
// there: it is held back, as the operand that has it, for the step that uses it.

SECTION "operands"

GET "p4.h"

MANIFEST { Most_held = 16 }

STATIC
{ held; count  // the operands of the top `count` cells, lowest first
  newest       // the last step, if it made the cell that is its Z and no jump comes after it
}

LET local(offset) = minint + Cell * offset

LET emit(op, x, y, p, q) = VALOF
{ LET step = stepsend
  stepsend +:= S_size
  step!S_op, step!S_x, step!S_y, step!S_z, step!S_p, step!S_q := op, x, y, 0, p, q
  step!S_next, step!S_instruction := stepsend, current
  newest := 0
  RESULTIS step
}

// Makes the stack hold its values, as it must before memory changes or control moves.
LET settle() BE
{ FOR i = 0 TO count - 1 DO
  { LET own = local(depth - count + 1 + i)
    UNLESS held!i = own DO emit(Op_copy, held!i, 0, 0, 0)!S_z := own
  }
  count := 0
}

LET resetstack(newdepth) BE
{ UNLESS held DO held := obtain(Most_held - 1)
  depth, count, newest := newdepth, 0, 0
}

LET push(operand) BE
{ IF count = Most_held DO settle()
  held!count := operand
  count +:= 1
  depth +:= 1
}

LET top() = VALOF
{ IF depth <= floor DO refuse("the stack is empty")
  RESULTIS count > 0 -> held!(count - 1), local(depth)
}

LET pop() = VALOF
{ LET operand = top()
  IF count > 0 DO count -:= 1
  depth -:= 1
  RESULTIS operand
}

// Emits a step whose result goes on the stack.
LET result(op, x, y, p, q) BE
{ LET step = emit(op, x, y, p, q)
  step!S_z := local(depth + 1)
  newest := step
  push(step!S_z)
}

// The last step if `operand`, just popped, is its result; otherwise 0. What wants only
// to store that result or to jump on it can alter the step, and need not add another.
LET lastresult(operand) = newest & newest!S_z = operand & operand = local(depth + 1) -> newest, 0
