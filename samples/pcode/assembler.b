// Reads a program for the chosen machine, as numbers or as mnemonics:
//
//   7 0 10        jmp 0 10        JMP 0,10        0  jmp 0 10        add
//
// A line may start with the instruction's address, as in a listing. A line of
// numbers may hold several instructions.

SECTION "assembler"

GET "pcode.h"

STATIC { address }  // counts bad lines too, so that one mistake gives one message

LET skipseparators() BE WHILE isspace(ch) | ch = ',' | ch = ':' DO advance()

LET atend() = atlineend() | ch = ';' | ch = '#' | ch = '/' & (peek(1) = '/' | peek(1) = '**')

LET number(what) = VALOF
{ LET value = readinteger(what, minint, maxint, advance)
  UNLESS isspace(ch) | ch = ',' | ch = ':' | atend() DO badline("found %s in a number", showch())
  skipseparators()
  RESULTIS value
}

LET add(f, l, m) BE
{ UNLESS 0 <= l <= Most_levels DO badline("the level L must be from 0 to %n", Most_levels)
  IF f = F_opr & ~isoperation(m) DO badline("OPR has no operation %n", m)
  IF f = F_sio & ~(Sio_out <= m <= Sio_hlt) DO badline("SIO has no operation %n", m)
  emit(f, l, m, line)
}

LET addnumbered(opcode, l, m) BE
{ LET f = opcode - litopcode + F_lit
  UNLESS F_lit <= f <= lastfunction DO badline("there is no opcode %n", opcode)
  add(f, l, m)
}

LET checkaddress(given) BE
  UNLESS given = address DO badline("this is instruction %n, but is numbered %n", address, given)

// The rest of a line that holds only numbers. Four are an address and an instruction.
LET readnumbers(first) BE
{ LET second = number("the level L")
  LET third = number("the modifier M")
  LET fourth = 0
  IF atend() DO addnumbered(first, second, third) <> RETURN

  fourth := number("a number")
  IF atend() DO
  { UNLESS first = address DO badline("expected three numbers, OP L M, but found four")
    addnumbered(second, third, fourth)
    RETURN
  }
  addnumbered(first, second, third)
  readfurther(fourth)
}

AND readfurther(opcode) BE
{ LET l = number("the level L")
  address +:= 1
  addnumbered(opcode, l, number("the modifier M"))
  IF atend() RETURN
  opcode := number("an opcode")
} REPEAT

// An operation given by its own name, such as ADD or HLT, needs no L and M.
LET readoperation(f, m, word) BE
{ UNLESS atend() DO
  { number("the level L")
    UNLESS number("the modifier M") = m DO badline("the modifier of %s is %n", word, m)
  }
  add(f, 0, m)
}

LET readmnemonic(word) BE
{ LET f = F_lit + findarg("lit,opr,lod,sto,cal,inc=int,jmp,jpc,sio", word)
  LET operation = findarg(operations, word)
  LET service = lastfunction = F_sio -> findarg("out,inp,hlt", word), -1

  TEST F_lit <= f <= lastfunction
  THEN { LET l = number("the level L")
         add(f, l, number("the modifier M"))
       }
  ELSE TEST operation >= 0 THEN readoperation(F_opr, operation, word)
  ELSE TEST service >= 0 THEN readoperation(F_sio, service, word)
  ELSE badline("there is no instruction '%s'", word)

  UNLESS atend() DO badline("found %s after the instruction", showch())
}

LET readline() BE
{ LET word = VEC String_upb
  skipseparators()
  IF atend() RETURN
  address +:= 1

  UNLESS isletter(ch) DO
  { LET first = number("an instruction")
    UNLESS isletter(ch) DO readnumbers(first) <> RETURN
    checkaddress(first)
  }
  readword(word)
  skipseparators()
  TEST address = 0 & findarg("line,op", word) >= 0 & isletter(ch)
  THEN address := -1  // the heading of a listing
  ELSE readmnemonic(word)
}

LET assemble() BE
{ address := -1
  eachline(readline)
  IF address < 0 DO complain(line, "there are no instructions")
}
