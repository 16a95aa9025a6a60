// OCODE's stack, as the translator sees it. Pushing a constant or a variable
// generates nothing: the cell only records how to load its value. At most one
// cell is in the accumulator. A cell is "home" once its value is in the frame,
// as all must be at a label, a jump or a call.

SECTION "stack"

GET "translator.h"

MANIFEST
{ Window = 32  // how many of the top cells may be away from home
  Mode = 0; Value; Item_size
}

STATIC
{ items
  settled  // the cells below this one are home, and have no item
}

LET startstack() BE items, depth := allocate(Window * Item_size), 0

LET item(cell) = items + cell MOD Window * Item_size

LET setitem(cell, mode, value) BE item(cell)!Mode, item(cell)!Value := mode, value

LET sethome(cell) BE setitem(cell, Local + Indirect, cell)

LET ishome(cell) = item(cell)!Mode = Local + Indirect & item(cell)!Value = cell

LET genitem(letter, cell) BE gen(letter, item(cell)!Mode, item(cell)!Value)

LET isina(cell) = item(cell)!Mode = In_a

LET sendhome(cell) BE UNLESS ishome(cell) DO
{ UNLESS isina(cell) DO genitem('L', cell)
  gen('S', Local, cell)
  sethome(cell)
}

// Frees the accumulator.
LET vacate() BE FOR cell = settled TO depth - 1 IF isina(cell) DO sendhome(cell)

// Sends home the cells below `limit`, which may need the accumulator.
LET settle(limit) BE FOR cell = settled TO limit - 1 UNLESS ishome(cell) DO
{ vacate()
  sendhome(cell)
}

LET flush() BE
{ settle(depth)
  settled := depth
}

LET setdepth(cells) BE
{ IF cells > depth DO flush() <> settled := cells
  IF cells < settled DO settled := cells
  depth := cells
}

// Gives the top `count` cells items, and returns the lowest of them.
LET operands(count) = VALOF
{ IF depth - count < Link_cells DO badline("the stack underflows")
  WHILE settled > depth - count DO
  { settled -:= 1
    sethome(settled)
  }
  RESULTIS depth - count
}

LET push(mode, value) BE
{ IF depth - settled = Window | mode = Local & value >= settled DO flush()
  setitem(depth, mode, value)
  depth +:= 1
}

// Pushes a copy of a cell of the frame.
LET pushcell(cell) BE
  TEST settled <= cell < depth
  THEN { IF isina(cell) DO sendhome(cell)
         push(item(cell)!Mode, item(cell)!Value)
       }
  ELSE push(Local + Indirect, cell)

LET intoa(cell) BE UNLESS isina(cell) DO
{ vacate()
  genitem('L', cell)
  setitem(cell, In_a, 0)
}

// Pops the top cell into the accumulator, with every other cell home.
LET load() BE
{ LET cell = operands(1)
  settle(cell)
  intoa(cell)
  setdepth(cell)
}

// Pops a value into a variable.
LET store(mode, value) BE
{ load()
  gen('S', mode, value)
}

// Pops an address and the value under it, and stores the one at the other.
LET assign() BE
{ LET value = operands(2)
  settle(value)
  intoa(value)
  genitem('S', value + 1)
  setdepth(value)
}

// Replaces the word at an address by `compute(address, other, x, y)`, which
// pushes it. The address and `other` are the top two cells, in either order.
LET update(addressontop, compute, x, y) BE
{ LET first = operands(2)
  LET address = addressontop -> first + 1, first
  LET other = addressontop -> first, first + 1
  settle(first)
  vacate()
  compute(address, other, x, y)
  intoa(operands(1))
  operands(3)
  genitem('S', address)
  setdepth(first)
}

LET jumptotop() BE
{ LET cell = operands(1)
  settle(cell)
  vacate()
  genend('J', item(cell)!Mode, item(cell)!Value)
  setdepth(cell)
}

LET monadic(operation) BE
{ intoa(operands(1))
  genx(operation)
}

LET indirect() BE
{ LET top = item(operands(1))
  TEST top!Mode < Indirect THEN top!Mode +:= Indirect ELSE monadic(X_rv)
}

// Leaves one cell in B and another in A.
LET loadpair(forb, fora) BE
{ intoa(forb)
  genitem('L', fora)
}

// The accumulator takes the place of the top two cells.
LET replacepair() BE
{ setdepth(depth - 1)
  setitem(depth - 1, In_a, 0)
}

// The operation that gives the same result with its operands exchanged, or 0.
LET mirror
: X_ls => X_gr
: X_gr => X_ls
: X_le => X_ge
: X_ge => X_le
: X_div | X_rem | X_minus | X_lshift | X_rshift => 0
: operation => operation

LET dyadic(operation) BE
{ LET left = operands(2)
  LET right = left + 1
  IF operation = X_plus & item(right)!Mode = Number & item(right)!Value = 0 DO
    setdepth(right) <> RETURN
  IF isina(right) & mirror(operation) DO
    left, right, operation := depth - 1, depth - 2, mirror(operation)
  TEST operation = X_plus
  THEN intoa(left) <> genitem('A', right)
  ELSE loadpair(left, right) <> genx(operation)
  replacepair()
}

// This operation wants the vector in A and the index in B.
LET loadbyte() BE
{ LET vector = operands(2)
  loadpair(vector + 1, vector)
  genx(X_getbyte)
  replacepair()
}
