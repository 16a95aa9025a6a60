// The trace and the dump, in the forms that the manual shows.

SECTION "diagnostics"

GET "vmq.h"

MANIFEST { Row_bytes = 16 }

LET writedigits(n, digits) BE FOR i = digits - 1 TO 0 BY -1 DO
  wrch("0123456789abcdef"%((n >> 4 * i & 15) + 1))

LET writeword(n) BE writes("0x") <> writedigits(n, 4)

LET writeoperand(operand) BE
{ LET role, value = operand!O_role, operand!O_value
  IF role = 'q' | role = 's' | role = 'n' DO writen(value) <> RETURN
  UNLESS operand!O_mode = Direct DO wrch(operand!O_mode)
  IF operand!O_relative DO wrch('/')
  TEST role = 'f' & operand!O_mode = '#' THEN writefloat(value) ELSE writeword(value)
}

LET tracequad(number, quad) BE
{ writef("%i4: ", number)
  IF quad!Q_traceon DO wrch('x')
  IF quad!Q_dump DO wrch('@')
  writef("(%c", quad!Q_opcode)
  FOR i = 0 TO quad!Q_count - 1 DO writes(", ") <> writeoperand(quad + Q_first + i * O_size)
  wrch(')')
}

// Shows the value that has just been stored.
LET tracestore(address, type) BE
{ LET value = fetch(address, type)
  writes(" --> (")
  writeword(address)
  writes(") = 0x")
  writedigits(value, 2 * type)
  writes(" ( = ")
  TEST type = Float THEN writefloat(value) ELSE writen(value)
  writes(" )")
}

// The next link of the dynamic chain. A damaged chain ends where it stops rising.
LET nextlink(link) = VALOF
{ LET next = memory%link << 8 | memory%(link + 1)
  RESULTIS next > link -> next, Memory_size
}

// Writes the bytes from `first` up to `limit`, marking the chain that starts at `link`.
LET writearea(first, limit, link) BE FOR address = first TO limit - 1 DO
{ LET column = (address - first) MOD Row_bytes
  IF column = 0 DO writeword(address)
  IF column = Row_bytes / 2 DO wrch(' ')
  TEST address = link + 1
  THEN { wrch('_')
         link := nextlink(link)
       }
  ELSE wrch(' ')
  writedigits(memory%address, 2)
  IF column = Row_bytes - 1 | address = limit - 1 DO newline()
}

LET dump() BE
{ writes("Global Data Area:*n")
  writearea(0, globalsize, Memory_size)
  writes("Runtime Stack Area:*n")
  writearea(sp, Memory_size, bp >= sp -> bp, Memory_size)
  writes("Stack: ")
  writeword(sp)
  writes("->")
  writeword(bp)
  newline()
}
