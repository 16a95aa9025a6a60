// The registers, the stack and the instruction cycle. The stack's cells count
// from 1. Every access to it goes through this section, and is checked.

SECTION "stack"

GET "pcode.h"

MANIFEST
{ Usual_stack = 65_536
  Most_stack = 10_000_000
  // A caller may put arguments above the top, where its callee's frame will be.
  Reach_above_top = 2_000
}

STATIC { stacksize; current; lineopen }

LET machinehelp() BE
{ writef("  --stack N     the cells in the stack [%n]*n", Usual_stack)
  runhelp()
}

// The result says whether --input was among them.
LET takemachineoptions() = VALOF
{ stacksize := takenumber("--stack", Usual_stack, Most_stack)
  showstores := FALSE
  RESULTIS takerunoptions()
}

// Values share a line until endline is called.
LET writevalue(value) BE
{ IF lineopen DO wrch(' ')
  writen(value)
  lineopen := TRUE
}

LET endline() BE
{ IF lineopen DO newline()
  lineopen := FALSE
}

LET trap(format, a, b) BE
{ endline()
  report("error", sourcename, instruction(current)!I_line, format, a, b)
  stop(Status_trap)
}

LET overflow() BE trap("stack overflow: the stack of %n cells is full", stacksize)

LET settop(top) BE
{ IF top > stacksize DO overflow()
  IF top < 0 DO trap("stack underflow: the stack is empty")
  sp := top
}

// Compares first, because the sum could wrap.
LET reserve(cells) BE TEST cells > stacksize THEN overflow() ELSE settop(sp + cells)

LET push(value) BE
{ settop(sp + 1)
  stack!sp := value
}

LET pop() = VALOF
{ settop(sp - 1)
  RESULTIS stack!(sp + 1)
}

// A pointer to the stack's cell at this address.
LET cell(address) = VALOF
{ UNLESS 1 <= address <= sp + Reach_above_top DO
    trap("bad address %n: the top of the stack is at %n", address, sp)
  IF address > stacksize DO overflow()
  RESULTIS @stack!address
}

// The base of the frame that is `levels` static links away.
LET base(levels) = VALOF
{ LET frame = bp
  FOR i = 1 TO levels DO frame := !cell(frame + staticlink)
  RESULTIS frame
}

LET store(levels, offset) BE
{ LET value = pop()
  !cell(base(levels) + offset) := value
  IF showstores DO endline() <> writevalue(value) <> endline()
}

LET divisor(value) = VALOF
{ IF value = 0 DO trap("division by zero")
  RESULTIS value
}

// The operations that the machines number alike, but for the return.
LET operate(operation) BE
{ LET right = pop()
  SWITCHON operation INTO
  { CASE Opr_neg: push(-right);                 ENDCASE
    CASE Opr_odd: push(right & 1);              ENDCASE
    CASE Opr_add: push(pop() + right);          ENDCASE
    CASE Opr_sub: push(pop() - right);          ENDCASE
    CASE Opr_mul: push(pop() * right);          ENDCASE
    CASE Opr_div: push(pop() / divisor(right)); ENDCASE
    CASE Opr_eql: push(pop() = right -> 1, 0);  ENDCASE
    CASE Opr_neq: push(pop() ~= right -> 1, 0); ENDCASE
    CASE Opr_lss: push(pop() < right -> 1, 0);  ENDCASE
    CASE Opr_gtr: push(pop() > right -> 1, 0);  ENDCASE
  }
}

LET step() BE
{ LET i = instruction(pc)
  current := pc
  pc +:= 1
  execute(i!I_function, i!I_level, i!I_modifier)
}

// Runs the code, and traces that many of its first steps, or Trace_all.
LET run(traced) BE
{ LET steps = 0
  stack := allocate(stacksize)
  pc, bp, sp := 0, 1, 0
  running := TRUE
  IF traced DO traceheading()

  WHILE running DO
  { UNLESS 0 <= pc < codesize DO
      trap("bad address %n: the instructions are 0 to %n", pc, codesize - 1)
    IF steps = 0 DO steps := moresteps()
    steps -:= 1
    step()
    IF traced DO
    { endline()
      tracestep(current)
      UNLESS traced = Trace_all DO traced -:= 1
      IF traced = 0 & running DO writes("The trace ends here; --trace shows all of it.*n")
    }
  }
  endline()
}
