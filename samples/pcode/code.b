// The code store, and its listing.

SECTION "code"

GET "pcode.h"

STATIC { code }

LET instruction(address) = code + address * I_size

// Adds an instruction, and gives its address.
LET emit(f, l, m, sourceline) = VALOF
{ UNLESS code DO
  { code := obtain(Most_instructions * I_size)
    codesize := 0
  }
  IF codesize = Most_instructions DO
  { complain(line, "the program has more than %n instructions", Most_instructions)
    stopifbad()
  }
  setvec(instruction(codesize), I_size, f, l, m, sourceline)
  codesize +:= 1
  RESULTIS codesize - 1
}

LET mnemonic
: F_lit => "lit"
: F_opr => "opr"
: F_lod => "lod"
: F_sto => "sto"
: F_cal => "cal"
: F_inc => incname
: F_jmp => "jmp"
: F_jpc => "jpc"
: F_sio => "sio"

LET writeinstruction(address) BE
{ LET i = instruction(address)
  writef("%i4  %s %i2 %i5", address, mnemonic(i!I_function), i!I_level, i!I_modifier)
}

// The assembler reads this form back.
LET writelisting() BE
{ writes("Line  OP   L     M*n")
  FOR address = 0 TO codesize - 1 DO writeinstruction(address) <> newline()
}
