// The interpreter. Every instruction first forms an address D in the same way,
// and then does one of eight things with it and the accumulators A and B.
// C is the next instruction, and P the current frame, which holds the caller's
// P, the return address, and then the arguments.

SECTION "machine"

GET "intcode.h"

MANIFEST { Frame_room = 1024 }  // kept free above P, so that a full stack is seen at a call

STATIC { a; b; c; p; current; lastcall }

// A mistake that is found in a stub of the library is its caller's.
LET trap(format, x, y) BE
{ LET file = placeof(current < librarybase -> current, lastcall)
  report("error", file, result2, format, x, y)
  stop(Status_trap)
}

LET setframe(frame) BE
{ IF frame > heapbase - Frame_room DO trap("stack overflow: the stack is full")
  p := frame
  stackneeded := p + Frame_room
}

LET divisor() = VALOF
{ IF a = 0 DO trap("division by zero")
  RESULTIS a
}

// The usual cause of a call to address 0 is a global that nothing has set.
LET callednothing() BE
{ LET previous = store!(current - 1)
  IF (previous & (1 << Address_shift) - 1) = (F_load | Indirect_bit | G_bit) DO
    trap("bad address: global %n is called, but is not set", previous >> Address_shift)
}

LET call(frame) BE
{ LET caller = p
  lastcall := current
  IF a = 0 DO callednothing()
  setframe(frame)
  !cell(p), !cell(p + 1) := caller, c
  c := a
}

// The words at C are a count, the default label, and a value and a label for each case.
LET switch() BE
{ LET cases = !cell(c)
  UNLESS 0 <= cases <= (codetop - c) / 2 - 1 DO trap("bad address: the switch's table is cut short")
  FOR entry = c + 2 TO c + 2 * cases BY 2 IF store!entry = a DO
  { c := store!(entry + 1)
    RETURN
  }
  c := store!(c + 1)
}

// The frame of the call to aptovec becomes the vector, of bound B. The procedure
// A gets a frame above it, and returns straight to aptovec's caller.
LET aptovec() BE
{ LET vector, caller, link = p, !cell(p), !cell(p + 1)
  IF b < 0 DO trap("aptovec is given the bound %n", b)
  setframe(b < Store_size -> p + b + 1, Store_size)
  setvec(cell(p), 4, caller, link, vector, b)
  c := a
}

LET operate(operation) BE SWITCHON operation INTO
{ CASE X_rv:     a := !cell(a);        ENDCASE
  CASE X_neg:    a := -a;              ENDCASE
  CASE X_not:    a := ~a;              ENDCASE
  CASE X_mult:   a := b * a;           ENDCASE
  CASE X_div:    a := b / divisor();   ENDCASE
  CASE X_rem:    a := b MOD divisor(); ENDCASE
  CASE X_plus:   a := b + a;           ENDCASE
  CASE X_minus:  a := b - a;           ENDCASE
  CASE X_eq:     a := b = a;           ENDCASE
  CASE X_ne:     a := b ~= a;          ENDCASE
  CASE X_ls:     a := b < a;           ENDCASE
  CASE X_ge:     a := b >= a;          ENDCASE
  CASE X_gr:     a := b > a;           ENDCASE
  CASE X_le:     a := b <= a;          ENDCASE
  CASE X_lshift: a := b << a;          ENDCASE
  CASE X_rshift: a := b >> a;          ENDCASE
  CASE X_and:    a := b & a;           ENDCASE
  CASE X_or:     a := b | a;           ENDCASE
  CASE X_neqv:   a := b XOR a;         ENDCASE
  CASE X_eqv:    a := b EQV a;         ENDCASE

  CASE X_return:   c := !cell(p + 1); setframe(!cell(p));    ENDCASE
  CASE X_switch:   switch();                                 ENDCASE
  CASE X_finish:   stop(0)
  CASE X_stop:     stop(a)
  CASE X_level:    a := !cell(p);                            ENDCASE
  CASE X_longjump: setframe(a); c := b;                      ENDCASE
  CASE X_aptovec:  aptovec();                                ENDCASE
  CASE X_getbyte:  a := bytecell(a, b)%(b & 3);              ENDCASE
  CASE X_putbyte:  bytecell(a, b)%(b & 3) := !cell(p + 4);   ENDCASE

  DEFAULT: a := operation >= X_library -> calllibrary(operation - X_library, cell(p + 2)),
                                          streamoperation(operation, a)
}

// Shows an instruction and the registers that it finds. A label shows as its address.
LET trace(word, address) BE
{ LET previous = output()
  selectoutput(findoutput("**"))
  writef("%i7  A=%i9  B=%i9  P=%i7  %c", current, a, b, p, "LSAJTFKX"%((word & Function_bits) + 1))
  UNLESS (word & Indirect_bit) = 0 DO wrch('I')
  UNLESS (word & P_bit) = 0 DO wrch('P')
  UNLESS (word & G_bit) = 0 DO wrch('G')
  writef("%n*n", address)
  selectoutput(previous)
}

// Ends by stopping this program too.
LET run(tracing) BE
{ LET steps = 0
  c, current, lastcall := librarybase, librarybase, librarybase
  setframe(codetop)

  { LET word, d = 0, 0
    UNLESS Code_base <= c < codetop DO trap("bad address %n: it is not in the program", c)
    IF steps = 0 DO steps := moresteps()
    steps -:= 1

    current := c
    word := store!c
    TEST (word & Long_bit) = 0
    THEN d, c := word >> Address_shift, c + 1
    ELSE d, c := store!(c + 1), c + 2
    IF tracing DO trace(word, d)

    UNLESS (word & P_bit) = 0 DO d +:= p
    UNLESS (word & G_bit) = 0 DO d +:= Global_base
    UNLESS (word & Indirect_bit) = 0 DO d := !cell(d)

    SWITCHON word & Function_bits INTO
    { CASE F_load:    b := a; a := d;         ENDCASE
      CASE F_store:   !cell(d) := a;          ENDCASE
      CASE F_add:     a +:= d;                ENDCASE
      CASE F_jump:    c := d;                 ENDCASE
      CASE F_true:    UNLESS a = 0 DO c := d; ENDCASE
      CASE F_false:   IF a = 0 DO c := d;     ENDCASE
      CASE F_call:    call(p + d);            ENDCASE
      CASE F_execute: operate(d);             ENDCASE
    }
  } REPEAT
}
