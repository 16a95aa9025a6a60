// Executes quadruples. A function's frame, from high addresses to low, is
//
//   bp+6...  its parameters, first to last       pushed by 'p' and 'P'
//   bp+4     the address for its result          pushed by 'c'
//   bp+2     the quad to return to               pushed by 'c'
//   bp       the caller's bp: the dynamic link   pushed by '#'
//   bp-1...  its locals                          reserved by '#'

SECTION "machine"

GET "vmq.h"

STATIC { pc; current; tracing; traceopen; running }

// The line of a traced quad is left open for its result.
LET endtrace() BE
{ IF traceopen DO newline()
  traceopen := FALSE
}

LET trap(format, a, b) BE
{ endtrace()
  report("error", sourcename, (quads + current * Q_size)!Q_line,
         "quad %n: %f", current, format, a, b)
  stop(Status_trap)
}

LET addressof(operand) = VALOF
{ LET address = operand!O_value
  IF operand!O_relative DO address +:= bp
  IF operand!O_mode = '@' DO address := fetch(address & #xFFFF, Integer)
  RESULTIS address & #xFFFF
}

LET valueof(operand) = VALOF
{ LET type = typeof(operand)
  UNLESS operand!O_mode = '#' RESULTIS fetch(addressof(operand), type)
  RESULTIS type = Float -> operand!O_value, signed(addressof(operand))
}

LET assign(operand, value) BE
{ LET address, type = addressof(operand), typeof(operand)
  store(address, type, value)
  IF tracing DO tracestore(address, type)
}

LET jump(operand) BE
{ pc := operand!O_value
  IF tracing DO writef(" --> quad %n", pc)
}

LET pushparameter(operand) BE
{ push(typeof(operand), valueof(operand))
  IF tracing DO tracestore(sp, typeof(operand))
}

LET call(result, function) BE
{ IF isfunction(function!O_value) DO
  { endtrace()
    callsystem(function!O_value)
    RETURN
  }
  push(Integer, addressof(result))
  push(Integer, pc)
  jump(function)
}

LET enter(bytes) BE
{ push(Integer, bp)
  bp := sp
  movetop(sp - bytes)
}

LET leave() BE
{ IF bp >= Memory_size - Integer DO trap("the main function has no caller to return to; use 'h'")
  movetop(bp)
  bp := pop()
  pc := pop()
  pop()
  IF tracing DO writef(" --> quad %n", pc)
}

LET divisor(value, iszero) = VALOF
{ IF iszero DO trap("division by zero")
  RESULTIS value
}

LET truncate(x) = VALOF
{ sys(Sys_flt, fl_modf, x)
  RESULTIS FIX result2
}

// The operations with two r-values. A comparison gives a truth value.
LET dyadic(opcode, x, y) = VALOF SWITCHON opcode INTO
{ CASE 'a': RESULTIS x + y
  CASE 's': RESULTIS x - y
  CASE 'm': RESULTIS x * y
  CASE 'd': RESULTIS x / divisor(y, y = 0)
  CASE 'r': RESULTIS x MOD divisor(y, y = 0)
  CASE '|': RESULTIS x | y
  CASE '&': RESULTIS x & y
  CASE 'A': RESULTIS x #+ y
  CASE 'S': RESULTIS x #- y
  CASE 'M': RESULTIS x #* y
  CASE 'D': RESULTIS x #/ divisor(y, y #= 0.0)
  CASE 'l': RESULTIS x < y
  CASE 'g': RESULTIS x > y
  CASE 'e': RESULTIS x = y
  CASE 'L': RESULTIS x #< y
  CASE 'G': RESULTIS x #> y
  CASE 'E': RESULTIS x #= y
}

LET execute(quad) BE
{ LET opcode = quad!Q_opcode
  LET o1, o2, o3 = quad + Q_first, quad + Q_second, quad + Q_third
  SWITCHON opcode INTO
  { CASE 'l': CASE 'g': CASE 'e': CASE 'L': CASE 'G': CASE 'E':
      IF dyadic(opcode, valueof(o1), valueof(o2)) DO jump(o3)
      ENDCASE
    DEFAULT:
      assign(o3, dyadic(opcode, valueof(o1), valueof(o2)))
      ENDCASE

    CASE 'i': CASE 'I':
    CASE '=': assign(o2, valueof(o1));           ENDCASE
    CASE 'F': assign(o2, FLOAT valueof(o1));     ENDCASE
    CASE 'f': assign(o2, truncate(valueof(o1))); ENDCASE
    CASE '~': assign(o2, ~valueof(o1));          ENDCASE
    CASE 'n': assign(o2, -valueof(o1));          ENDCASE
    CASE 'N': assign(o2, #-valueof(o1));         ENDCASE

    CASE '$':
    CASE 'j': jump(o1);                          ENDCASE
    CASE 'p':
    CASE 'P': pushparameter(o1);                 ENDCASE
    CASE 'c': call(o1, o2);                      ENDCASE
    CASE '^': movetop(sp + o1!O_value);          ENDCASE
    CASE '#': enter(o1!O_value);                 ENDCASE
    CASE '/': leave();                           ENDCASE
    CASE 'h': running := FALSE;                  ENDCASE
    CASE ';':                                    ENDCASE
  }
}

LET step() BE
{ LET quad = quads + pc * Q_size
  current := pc
  pc +:= 1
  IF quad!Q_traceon DO tracing := TRUE
  IF quad!Q_traceoff DO tracing := FALSE
  IF quad!Q_dump DO dump()
  IF tracing DO
  { tracequad(current, quad)
    traceopen := TRUE
  }
  execute(quad)
  IF tracing DO endtrace()
}

LET run(traced) BE
{ LET steps = 0
  tracing, running := traced, TRUE
  WHILE running DO
  { IF steps = 0 DO steps := moresteps()
    steps -:= 1
    step()
    IF pc = 0 DO trap("the '$' quad must not be executed again")
    IF running & ~(0 < pc < quadcount) DO trap("bad address: there is no quad %n", pc)
  }
}
