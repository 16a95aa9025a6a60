// The store, and the checks on addresses. From address 0 up it holds the stack, the
// heap, the cells that nil points to, and the string constants.
//
// Pascal's `and` evaluates both sides, so a program compiled without checks may
// well read through nil and ignore what it gets. It gets zeros.

SECTION "store"

GET "p4.h"

MANIFEST
{ Nil_cells = 1024
  Most_constants = 1_000_000
}

LET newstore(cells) BE
{ LET cleared = cells + 1 + Nil_cells
  IF cells <= First_variable DO
    quit(Status_bad_usage, "--store must be more than %n", First_variable)
  // A frame is no larger than the stack, so it lies in this vector whatever a damaged link says.
  store := obtain(Cell * (cleared + cells + Most_constants))
  clear_words(store, Cell * cleared)
  storecells := cells
  np, ep := cells, Mark_cells
  nil := cells + 1  // `mark` gives `cells` while the heap is empty
  readablecells := nil + Nil_cells
}

LET newconstant(cells) = VALOF
{ IF readablecells + cells > nil + Nil_cells + Most_constants DO
    badline("there are too many strings")
  readablecells +:= cells
  RESULTIS readablecells - cells
}

LET badaddress(address) BE
  TEST nil <= address < nil + Nil_cells THEN trap("a nil pointer is followed")
  ELSE trap("bad address %n", address)

LET checksource(address, cells) BE
{ UNLESS 0 <= address <= readablecells - cells DO badaddress(address)
  fillbuffer(address)
}

// The first of `cells` cells that are about to be read.
LET source(address, cells) = VALOF
{ UNLESS First_variable <= address <= readablecells - cells DO checksource(address, cells)
  RESULTIS store + Cell * address
}

// The first of `cells` cells that are about to be written.
LET destination(address, cells) = VALOF
{ UNLESS 0 <= address <= storecells - cells DO badaddress(address)
  RESULTIS store + Cell * address
}

LET overflow() BE
  trap("store overflow: the stack and the heap need more than %n cells; see --store", storecells)

LET badpointer(address) BE
  trap("bad pointer value: %s",
       address = nil -> "a nil pointer is followed", "it is unset or released")

LET outofrange(value, least, most) BE
  trap("value out of range: %s is not in %n..%n", integertext(value), least, most)
