// The classic library, for a program that does not bring its own. Each of its
// globals that the program leaves unset gets a short stub of Intcode. The stub
// loads the arguments and does an X operation: either one of the kit's, or
// X_library plus the global's number, which comes back to this section.

SECTION "library"

GET "intcode.h"

MANIFEST
{ G_start = 1
  G_writes = 60; G_writen = 62; G_newline; G_newpage
  G_packstring = 66; G_unpackstring; G_writed
  G_readn = 70; G_terminator
  G_writehex = 75; G_writef; G_writeoct
  G_getvec = 87; G_freevec
  G_capitalch = 92

  Most_width = 255
}

LET global(number) = @store!(Global_base + number)

LET stub(number, operation) BE IF !global(number) = 0 DO
{ !global(number) := codetop
  depositinstruction(F_load | Indirect_bit | P_bit, 3)
  depositinstruction(F_load | Indirect_bit | P_bit, 2)
  depositinstruction(F_execute, operation)
  depositinstruction(F_execute, X_return)
}

LET addstubs() BE
{ LET primitives = TABLE
    11, X_selectinput, 12, X_selectoutput, 13, X_rdch, 14, X_wrch, 15, X_unrdch,
    16, X_input, 17, X_output, 30, X_stop, 31, X_level, 32, X_longjump, 35, X_rewind,
    40, X_aptovec, 41, X_findoutput, 42, X_findinput, 46, X_endread, 47, X_endwrite,
    85, X_getbyte, 86, X_putbyte, 0
  LET routines = TABLE
    G_writes, G_writen, G_newline, G_newpage, G_packstring, G_unpackstring, G_writed,
    G_readn, G_writehex, G_writef, G_writeoct, G_getvec, G_freevec, G_capitalch, 0
  WHILE !primitives DO stub(primitives!0, primitives!1) <> primitives +:= 2
  WHILE !routines DO stub(!routines, X_library + !routines) <> routines +:= 1
}

// STACKBASE and STACKEND are a pair of globals.
LET setstacklimits(first) BE IF !global(first) = 0 & !global(first + 1) = 0 DO
  !global(first), !global(first + 1) := codetop, Store_size / 2

// Completes the program with code that calls its START, and then the stubs.
LET addlibrary() BE
{ librarybase := codetop
  IF !global(G_start) = 0 DO badline("nothing sets global 1, where the program starts")
  sourcename, line := "<library>", 0
  depositinstruction(F_load | Indirect_bit | G_bit, G_start)
  depositinstruction(F_call, 2)
  depositinstruction(F_execute, X_finish)
  addstubs()
  setstacklimits(54)  // in the kit's LIBHDR
  setstacklimits(95)  // in ours
}

LET width(n) = n > Most_width -> Most_width, n

LET digitvalue(c) = isdigit(c) -> c - '0', capitalch(c) - 'A' + 10

// Writes the directive whose letter is at `format%i`. The result is where it ends.
LET directive(format, i, value) = VALOF
{ LET size = digitvalue(format%(i + 1))
  SWITCHON capitalch(format%i) INTO
  { CASE 'S': writes(string(value)); RESULTIS i
    CASE 'C': wrch(value);           RESULTIS i
    CASE 'N': writen(value);         RESULTIS i
    CASE 'I': writed(value, size);   RESULTIS i + 1
    CASE 'O': writeoct(value, size); RESULTIS i + 1
    CASE 'X': writehex(value, size); RESULTIS i + 1
  }
}

LET isdirective
: 'S' | 'C' | 'N' | 'I' | 'O' | 'X' => TRUE
: ?                                 => FALSE

LET writeformatted(format, values) BE
{ LET i = 1
  WHILE i <= format%0 DO
  { LET escaped = format%i = '%' & i < format%0
    IF escaped DO i +:= 1
    TEST escaped & isdirective(capitalch(format%i))
    THEN { i := directive(format, i, !cell(values - store))
           values +:= 1
         }
    ELSE wrch(format%i)
    i +:= 1
  }
}

LET readcharacter() = VALOF
{ !global(G_terminator) := streamoperation(X_rdch)
  RESULTIS !global(G_terminator)
}

LET readnumber() = VALOF
{ LET c = 0
  c := readcharacter() REPEATWHILE isspace(c) | c = '*n'
  RESULTIS parseinteger(c, readcharacter)
}

LET pack(vector, packed) = VALOF
{ LET length = !cell(vector) & 255
  FOR i = 0 TO length | 3 DO bytecell(packed, i)%(i & 3) := i <= length -> !cell(vector + i), 0
  RESULTIS length / 4
}

LET unpack(packed, vector) BE
  FOR i = 0 TO string(packed)%0 DO !cell(vector + i) := string(packed)%i

// Vectors are taken from the top of the store. The word before each holds its
// size, negated once it is free, and room is used again when all below it is free.
LET newvector(upb) = VALOF
{ UNLESS 0 <= upb < heapbase - stackneeded - 2 RESULTIS 0
  heapbase -:= upb + 2
  store!heapbase := upb + 2
  RESULTIS heapbase + 1
}

LET freevector(vector) BE UNLESS vector = 0 DO
{ UNLESS heapbase < vector < Store_size & 0 < store!(vector - 1) <= Store_size - vector + 1 DO
    trap("bad address %n: it is not a vector from getvec", vector)
  store!(vector - 1) := -store!(vector - 1)
  WHILE heapbase < Store_size & heapbase - Store_size <= store!heapbase < 0 DO
    heapbase -:= store!heapbase
}

// `arguments` points into the store. The result is the routine's.
LET calllibrary(number, arguments) = VALOF
{ LET x, y = arguments!0, arguments!1
  SWITCHON number INTO
  { CASE G_writes:       writes(string(x));                        ENDCASE
    CASE G_writen:       writen(x);                                ENDCASE
    CASE G_newline:      newline();                                ENDCASE
    CASE G_newpage:      newpage();                                ENDCASE
    CASE G_writed:       writed(x, width(y));                      ENDCASE
    CASE G_writehex:     writehex(x, width(y));                    ENDCASE
    CASE G_writeoct:     writeoct(x, width(y));                    ENDCASE
    CASE G_writef:       writeformatted(string(x), arguments + 1); ENDCASE
    CASE G_unpackstring: unpack(x, y);                             ENDCASE
    CASE G_freevec:      freevector(x);                            ENDCASE
    CASE G_packstring:   RESULTIS pack(x, y)
    CASE G_readn:        RESULTIS readnumber()
    CASE G_getvec:       RESULTIS newvector(x)
    CASE G_capitalch:    RESULTIS capitalch(x)
    DEFAULT:             trap("there is no operation X%n", X_library + number)
  }
  RESULTIS 0
}
