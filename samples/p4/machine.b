// Runs the steps. Of the registers, SP is implied by each step's operands, and MP is held
// as a BCPL pointer, which becomes an address only where the program can see it.

SECTION "machine"

GET "p4.h"

LET trap(format, a, b, c) BE
{ report("error", sourcename, current!I_line, format, a, b, c)
  stop(Status_trap)
}

// The cell that an operand names. `origin` is MP plus minint.
LET at(operand, origin) = operand + (origin & operand < 0)

LET set(cell, low, high) BE cell!Low, cell!High := low, high

// TRUE, which is -1, if `a` is less than `b` when both are unsigned.
LET below(a, b) = a + minint < b + minint

LET differences(x, y) = (x!Low XOR y!Low) | (x!High XOR y!High)

LET addressof(cell) = cell - store >> 1

// The address of the frame that is `levels` static links out, or -1 if a link is bad.
LET base(mp, levels) = VALOF
{ LET address = addressof(mp)
  WHILE levels > 0 DO
  { address := store!(Cell * (address + Static_link))
    UNLESS below(address, storecells) RESULTIS -1
    levels -:= 1
  }
  RESULTIS address
}

// Says why a step could not be done.
LET explain(step, x) BE
{ current := step!S_instruction
  SWITCHON step!S_op INTO
  { CASE Op_store:        destination(x!Low, 1)
    CASE Op_check:        outofrange(x, step!S_p, step!S_q)
    CASE Op_checkpointer: badpointer(x!Low)
    CASE Op_case:         trap("case error: the jump misses its table")
    CASE Op_call:         overflow()
    DEFAULT:              trap("a link in a frame's mark has been overwritten")
  }
}

// The loop is left by BREAK when a step fails.
LET run() BE
{ LET next, origin = entrypoint!P_step, store + minint
  LET step, x, y = 0, 0, 0

  { step := next
    next := step!S_next
    x := at(step!S_x, origin)

    SWITCHON step!S_op INTO
    { CASE Op_load:
        x := x!Low + step!S_q
        TEST First_variable <= x < readablecells THEN x := store + Cell * x
        ELSE current := step!S_instruction <> x := source(x, 1)
      CASE Op_copy:
        set(at(step!S_z, origin), x!Low, x!High)
        LOOP
      CASE Op_store:
        y := at(step!S_y, origin)
        UNLESS below(x!Low, storecells) BREAK
        set(store + Cell * x!Low, y!Low, y!High)
        LOOP
      CASE Op_address:
        y := base(origin - minint, step!S_p)
        IF y < 0 BREAK
        set(at(step!S_z, origin), y + step!S_q, 0)
        LOOP
      CASE Op_index:
        set(at(step!S_z, origin), x!Low + at(step!S_y, origin)!Low * step!S_q + step!S_p, 0)
        LOOP

      CASE Op_add:
        y := at(step!S_y, origin)
        set(at(step!S_z, origin), x!Low + y!Low, x!High + y!High - below(x!Low + y!Low, y!Low))
        LOOP
      CASE Op_subtract:
        y := at(step!S_y, origin)
        set(at(step!S_z, origin), x!Low - y!Low, x!High - y!High + below(x!Low, y!Low))
        LOOP
      CASE Op_and:
        set(at(step!S_z, origin), x!Low & at(step!S_y, origin)!Low, 0)
        LOOP
      CASE Op_or:
        set(at(step!S_z, origin), x!Low | at(step!S_y, origin)!Low, 0)
        LOOP
      CASE Op_member:
        y := at(step!S_y, origin)!(x!Low >> 5 & 1)
        set(at(step!S_z, origin), y >> (x!Low & 31) & (x!High | x!Low >> 6) = 0 & 1, 0)
        LOOP
      CASE Op_compare:
        y := at(step!S_y, origin)
        set(at(step!S_z, origin), (compareintegers(x, y) & step!S_p) ~= 0 & 1, 0)
        LOOP
      CASE Op_check:
        UNLESS issmall(x) & step!S_p <= x!Low <= step!S_q BREAK
        LOOP
      CASE Op_checkpointer:  // P is nil if that is allowed
        UNLESS np <= x!Low <= storecells | x!Low = step!S_p BREAK
        LOOP

      CASE Op_unless:
        IF (compareintegers(x, at(step!S_y, origin)) & step!S_p) = 0 DO next := step!S_q
        LOOP
      CASE Op_ifequal:
        IF differences(x, at(step!S_y, origin)) = 0 DO next := step!S_q
        LOOP
      CASE Op_ifunequal:
        UNLESS differences(x, at(step!S_y, origin)) = 0 DO next := step!S_q
      CASE Op_jump:
        LOOP
      CASE Op_case:
        UNLESS x!High = 0 & below(x!Low, step!S_p) BREAK
        next := step!S_q + x!Low * step!S_y
        LOOP

      CASE Op_mark:
        y := base(origin - minint, step!S_p)
        IF y < 0 BREAK
        set(x + Cell * Static_link, y, 0)
        set(x + Cell * Dynamic_link, addressof(origin - minint), 0)
        set(x + Cell * Old_ep, ep, 0)
        LOOP
      CASE Op_call:
        ep := addressof(x) + step!S_p
        UNLESS ep < np BREAK
        set(x + Cell * Return_address, (next - steps) / S_size, 0)
        next, origin := step!S_q, x + minint
        LOOP
      CASE Op_return:
        next, y := x!(Cell * Return_address), x!(Cell * Dynamic_link)
        UNLESS below(next, (stepsend - steps) / S_size) & below(y, storecells) BREAK
        ep := x!(Cell * Old_ep)
        next, origin := steps + S_size * next, store + Cell * y + minint
        LOOP

      CASE Op_routine:
        current := step!S_instruction
        (step!S_p)(x, at(step!S_y, origin), step!S_q, at(step!S_z, origin))
        LOOP
      CASE Op_stop:
        RETURN
    }
  } REPEAT

  explain(step, x)
}
