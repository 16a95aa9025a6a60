// The data memory. Globals lie at the bottom, and the stack grows down from the
// top. A value is stored with its most significant byte first.

SECTION "memory"

GET "vmq.h"

STATIC { isset }  // for each byte, whether the data section gave it a value

LET signed(n) = ((n & #xFFFF) XOR #x8000) - #x8000

LET newmemory() BE
{ memory := allocate(Memory_size / bytesperword)
  isset := allocate(Memory_size / bytesperword)
  sp, bp := Memory_size, Memory_size
}

// Fills what has no value yet with the patterns that the manual's dump shows,
// ff ff ff 00 among the globals and e0 above them.
LET fillunset() BE FOR address = 0 TO Memory_size - 1 UNLESS isset%address DO
  memory%address := address >= globalsize -> #xE0, address MOD 4 = 3 -> 0, #xFF

LET put(address, type, value) BE FOR i = type - 1 TO 0 BY -1 DO
{ memory%(address + i) := value
  value := value >> 8
}

// Stores a constant of the data section.
LET initialise(address, type, value) BE
{ IF address + type > Memory_size DO badline("this does not fit in memory")
  UNLESS address MOD type = 0 DO
    badline("the address of %s must be a multiple of %n",
            type = Float -> "a float", "an integer", type)
  put(address, type, value)
  FOR i = 0 TO type - 1 DO isset%(address + i) := TRUE
}

// The stack keeps only even alignment, so a float there needs no more.
LET check(address, type) BE
{ LET alignment = type = Float & address >= globalsize -> Integer, type
  UNLESS 0 <= address <= Memory_size - type DO
    trap("bad address %n: memory ends at %n", address, Memory_size - 1)
  UNLESS (address & alignment - 1) = 0 DO
    trap("bad address %n: it is not aligned to a multiple of %n", address, alignment)
}

LET fetch(address, type) = VALOF
{ LET value = 0
  check(address, type)
  FOR i = 0 TO type - 1 DO value := value << 8 | memory%(address + i)
  RESULTIS type = Integer -> signed(value), value
}

LET store(address, type, value) BE
{ check(address, type)
  put(address, type, value)
}

LET movetop(top) BE
{ IF top < globalsize DO trap("stack overflow: the stack is full, and has reached the globals")
  IF top > Memory_size DO trap("stack underflow: the stack is empty")
  sp := top
}

LET push(type, value) BE
{ movetop(sp - type)
  store(sp, type, value)
}

LET pop() = VALOF
{ movetop(sp + Integer)
  RESULTIS fetch(sp - Integer, Integer)
}
