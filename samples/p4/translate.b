// Turns instructions into steps, which name their operands and so do the work of two
// or three instructions each:
//
//   lodi 0 5;  ldci 1;  adi;  sroi 9      add    frame[5], 1 -> store[9]
//   ldoi 9;  ldci 3;  lesi;  fjp l 7      unless store[9] < 3, go to l 7
//
// On the way it checks that no instruction finds the stack empty, and that every way
// to a label leaves it equally deep, so the machine need not watch SP at all.

SECTION "translate"

GET "p4.h"

STATIC
{ procedure  // the place at which the present one starts
  reachable  // whether control can come from the instruction before
  watched
}

LET refuse(format, a, b) BE
{ complain(current!I_line, format, a, b)
  stopifbad()
}

LET fail(x, y, message) BE trap(message)

LET emitfailure(message) BE emit(Op_routine, 0, 0, fail, message)

LET kindof(i) = i!I_meaning!M_kind

// Control passes to `place` with the stack as it is.
LET reach(place) BE
{ IF place!P_isentry | place!P_owner & place!P_owner ~= procedure DO
    refuse("a jump leads from one procedure into another")
  IF place!P_owner & place!P_depth ~= depth DO
    refuse("the stack is not equally deep on every way to line %n", place!P_instruction!I_line)
  place!P_owner, place!P_depth := procedure, depth
}

LET beginprocedure(place, firstdepth) BE
{ IF place!P_owner DO refuse("a jump leads from one procedure into another")
  IF reachable DO emitfailure("the program runs on into a procedure that it has not called")
  procedure, floor := place, firstdepth
  place!P_owner, place!P_reach := place, firstdepth
  resetstack(firstdepth)
}

// Code that no earlier jump reaches, such as an arm of a case, starts with an empty stack.
LET arrive(place) BE
{ settle()
  TEST place = entrypoint THEN beginprocedure(place, -1)
  ELSE TEST place!P_isentry THEN beginprocedure(place, Return_address + place!P_parameters)
  ELSE TEST kindof(current) = K_ent & current!I_p = 1 THEN beginprocedure(place, Return_address)
  ELSE { resetstack(~reachable & place!P_owner -> place!P_depth, depth)
         reach(place)
       }
  place!P_step := stepsend
}

LET reserve(cells) BE IF cells > procedure!P_reach DO procedure!P_reach := cells

LET leave() BE
{ reachable := FALSE
  resetstack(floor)
}

LET constant(i) = @i!I_q

LET zero() = TABLE 0, 0

// A file's buffer variable is not always up to date, so it is read by its address.
LET isplain(address) = First_variable <= address < storecells

LET assign(variable) BE
{ LET value = pop()
  LET step = 0
  settle()
  step := lastresult(value)
  UNLESS step DO step := emit(Op_copy, value, 0, 0, 0)
  step!S_z := variable
}

LET emitstore(address, value) BE
{ settle()
  emit(Op_store, address, value, 0, 0)
}

// The address is worked out in the cell above the value.
LET storeouter(levels, offset) BE
{ result(Op_address, 0, 0, levels, offset)
  reserve(depth)
  { LET address = pop()
    emitstore(address, pop())
  }
}

LET dyadic(op, p, q) BE
{ LET y = pop()
  result(op, pop(), y, p, q)
}

// An index is usually moved by its array's lower bound first. One step does both.
LET index(size) BE
{ LET y = pop()
  LET step, bias = lastresult(y), 0
  IF step & kindof(step!S_instruction) = K_inc DO
    y, bias, stepsend := step!S_x, size * step!S_y!Low, step
  result(Op_index, pop(), y, bias, size)
}

LET opposite(wanted) = wanted = Equal -> Op_ifunequal,
                       (wanted & Unordered) ~= 0 -> Op_ifequal, Op_unless

LET jumpunless(place) BE
{ LET condition = pop()
  LET step = 0
  settle()
  step := lastresult(condition)
  TEST step & step!S_op = Op_compare THEN step!S_op, step!S_q := opposite(step!S_p), place
  ELSE emit(Op_ifequal, condition, zero(), 0, place)
  resetstack(depth)
  reach(place)
}

// The table has a step for each case, or two if the run is watched.
LET jumpbycase(place) BE
{ LET selector = pop()
  LET i, cases = place!P_instruction, 0
  UNLESS depth = floor DO refuse("the stack holds more than the selector of the case")
  WHILE kindof(i) = K_ujp | kindof(i) = K_ujc DO i, cases := i + I_size, cases + 1
  emit(Op_case, selector, watched -> 2 * S_size, S_size, cases, place)
  reach(place)
}

LET call(callee, parameters) BE
{ LET mark = depth - parameters - Return_address
  UNLESS mark > floor DO
    refuse("the stack does not hold a mark and %n cells for this call", parameters)
  UNLESS parameters = callee!P_parameters DO
    refuse("the calls of this procedure differ in their cells of parameters")
  IF callee = entrypoint DO refuse("the start of the program is not a procedure")
  settle()
  emit(Op_call, local(mark), 0, 0, callee)
  resetstack(mark - 1 + callee!P_results)
}

LET emitreturn(results) BE
{ IF procedure = entrypoint DO refuse("there is no call to return from")
  IF procedure!P_isentry & results ~= procedure!P_results DO
    refuse("a procedure returns both with a result and without")
  emit(Op_return, local(0), 0, 0, 0)
}

LET enter(kind, cells) BE
{ settle()
  TEST kind = 1 THEN floor := cells <> resetstack(cells)
  ELSE reserve(depth + cells)
}

LET callroutine(meaning, q) BE
{ LET y = meaning!M_pops = 2 -> pop(), 0
  LET x = pop()
  settle()
  TEST meaning!M_pushes = 0 THEN emit(Op_routine, x, y, meaning!M_routine, q)
  ELSE result(Op_routine, x, y, meaning!M_routine, q)
}

LET callinplace(meaning, q) BE
{ LET first = depth - meaning!M_pops + 1
  IF first <= floor DO refuse("the stack is empty")
  settle()
  emit(Op_routine, local(first), local(first + 1), meaning!M_routine, q)
  resetstack(first - 1 + meaning!M_pushes)
}

LET translateone(i, p, q) BE SWITCHON kindof(i) INTO
{ CASE K_ldc:     push(constant(i)); RETURN
  CASE K_ldo:     TEST isplain(q) THEN push(store + Cell * q)
                  ELSE result(Op_load, zero(), 0, 0, q)
                  RETURN
  CASE K_sro:     TEST isplain(q) THEN assign(store + Cell * q) ELSE emitstore(constant(i), pop())
                  RETURN
  CASE K_lod:     IF p = 0 & q <= floor DO push(local(q)) <> RETURN
                  settle()
                  result(Op_address, 0, 0, p, q)
                  result(Op_load, pop(), 0, 0, 0)
                  RETURN
  CASE K_str:     TEST p = 0 & q <= floor THEN assign(local(q)) ELSE storeouter(p, q); RETURN
  CASE K_lda:     result(Op_address, 0, 0, p, q); RETURN
  CASE K_ind:     result(Op_load, pop(), 0, 0, q); RETURN
  CASE K_sto:   { LET value = pop()
                  emitstore(pop(), value)
                  RETURN
                }
  CASE K_ixa:     index(q); RETURN
  CASE K_inc:     result(Op_add, pop(), constant(i), 0, 0); RETURN
  CASE K_adi:     dyadic(Op_add, 0, 0); RETURN
  CASE K_sbi:     dyadic(Op_subtract, 0, 0); RETURN
  CASE K_and:     dyadic(Op_and, 0, 0); RETURN
  CASE K_ior:     dyadic(Op_or, 0, 0); RETURN
  CASE K_inn:     dyadic(Op_member, 0, 0); RETURN
  CASE K_compare: dyadic(Op_compare, q, 0); RETURN
  CASE K_not:     result(Op_compare, pop(), zero(), Equal, 0); RETURN
  CASE K_nothing: top(); RETURN
  CASE K_chk:     emit(Op_check, top(), 0, p, q); RETURN
  CASE K_chka:    emit(Op_checkpointer, top(), 0, p = 0 -> nil, storecells, 0); RETURN

  CASE K_ujp:     settle(); emit(Op_jump, 0, 0, 0, q); reach(q); leave(); RETURN
  CASE K_fjp:     jumpunless(q); RETURN
  CASE K_xjp:     jumpbycase(q); leave(); RETURN
  CASE K_ujc:     emitfailure("case error: no label has the selector's value"); leave(); RETURN

  CASE K_mst:     settle()
                  emit(Op_mark, local(depth + 1), 0, p, 0)
                  resetstack(depth + Mark_cells)
                  RETURN
  CASE K_cup:     call(q, p); RETURN
  CASE K_ent:     enter(p, q); RETURN
  CASE K_retp:    emitreturn(0); leave(); RETURN
  CASE K_ret:     emitreturn(1); leave(); RETURN
  CASE K_routine: callroutine(i!I_meaning, q); RETURN
  CASE K_inplace: callinplace(i!I_meaning, q); RETURN
  CASE K_stp:     emit(Op_stop, 0, 0, 0, 0); leave(); RETURN
  CASE K_end:     emitfailure("the program runs off the end of its code"); leave()
}

// Where control really goes from `step`. A few jumps are enough, and they may be a loop.
LET landing(step) = VALOF
{ FOR i = 1 TO 4 DO
  { UNLESS step!S_op = Op_jump BREAK
    step := step!S_q!P_step
  }
  RESULTIS step
}

// Only now are all the places and the sizes of frames known.
LET join() BE FOR step = steps TO stepsend - 2 * S_size BY S_size DO
{ LET place = step!S_q
  step!S_next := landing(step!S_op = Op_jump -> step, step!S_next)
  IF step!S_op = Op_call DO step!S_p := place!P_reach
  IF step!S_op = Op_case DO step!S_q := place!P_step
  IF Op_unless <= step!S_op <= Op_ifunequal | step!S_op = Op_call DO
    step!S_q := landing(place!P_step)
}

LET translate() BE
{ // No instruction needs more than a watch, two steps of its own and a copy or a failure.
  steps := obtain(4 * S_size * ((codeend - code) / I_size))
  stepsend := steps
  watched := tracing | steplimit > 0
  procedure, floor := allocate(P_upb), -1
  resetstack(floor)
  FOR i = code TO codeend - I_size BY I_size DO
  { current := i
    IF i!I_place DO arrive(i!I_place)
    reachable := TRUE
    IF watched DO settle() <> emit(Op_routine, local(0), local(depth + 1), watch, depth - floor)
    translateone(i, i!I_p, i!I_q)
    reserve(depth)
  }
  join()
  current := entrypoint!P_instruction
  IF entrypoint!P_reach >= storecells DO overflow()
}
