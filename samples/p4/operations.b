// The instructions that are routines: arithmetic beyond a sum, sets, comparisons,
// blocks, the heap and the standard functions. See M_routine in p4.h.

SECTION "operations"

GET "p4.h"

LET absolute(x) BE IF x!High < 0 DO negate(x)

LET odd(x) BE setinteger(x, x!Low & 1)

LET square(x) BE multiply(x, x)

LET squarereal(x) BE multiplyreals(x, x)

LET negatereal(x) BE x!High XOR:= Sign

LET absolutereal(x) BE x!High &:= ~Sign

LET subtractreals(x, y) BE
{ UNLESS isnan(y) DO negatereal(y)
  addreals(x, y)
}

LET singleton(x) BE
{ LET member = x!Low
  UNLESS x!High = 0 & 0 <= member < Set_members DO
    trap("a set cannot hold %s, but only 0..%n", integertext(x), Set_members - 1)
  setinteger(x, 0)
  x!(member / 32) := 1 << member MOD 32
}

LET union(x, y) BE x!Low, x!High := x!Low | y!Low, x!High | y!High

LET intersection(x, y) BE x!Low, x!High := x!Low & y!Low, x!High & y!High

LET difference(x, y) BE x!Low, x!High := x!Low & ~y!Low, x!High & ~y!High

LET decide(z, outcome, wanted) BE z!Low, z!High := (outcome & wanted) ~= 0 & 1, 0

LET relatereals(x, y, wanted, z) BE decide(z, comparereals(x, y), wanted)

LET includes(x, y) = (y!Low & ~x!Low | y!High & ~x!High) = 0

LET relatesets(x, y, wanted, z) BE
{ LET more, fewer = includes(x, y), includes(y, x)
  decide(z, more -> (fewer -> Equal, Greater), fewer -> Less, Unordered, wanted)
}

LET relateblocks(x, y, q, z) BE
{ LET cells = q >> Outcome_bits
  LET a, b = source(x!Low, cells), source(y!Low, cells)
  LET last = a + Cell * (cells - 1)
  WHILE a < last & a!Low = b!Low & a!High = b!High DO a, b := a + Cell, b + Cell
  decide(z, compareintegers(a, b), q)
}

LET move(x, y, cells) BE copy_words(source(y!Low, cells), destination(x!Low, cells), Cell * cells)

LET new(pointer, size) BE
{ UNLESS issmall(size) & size!Low >= 0 DO trap("new cannot make %s cells", integertext(size))
  IF np - size!Low <= ep DO overflow()
  np -:= size!Low
  setinteger(destination(pointer!Low, 1), np)
}

LET mark(pointer) BE setinteger(destination(pointer!Low, 1), np)

LET release(x) BE
{ UNLESS ep <= x!Low <= storecells DO trap("bad pointer value: release needs one from mark")
  np := x!Low
}

LET definecomparer(name, type, form, routine, wanted) BE
{ LET meaning = define(name, type, form, K_routine)
  meaning!M_routine, meaning!M_pops, meaning!M_pushes, meaning!M_q := routine, 2, 1, wanted
}

// Addresses can only be equal or not, and sets have no strict order.
LET definerelation(name, wanted) BE
{ LET isequality = wanted = Equal | (wanted & Unordered) ~= 0
  define(name, isequality -> "abci", "bci", Form_none, K_compare)!M_q := wanted
  definecomparer(name, "r", Form_none, relatereals, wanted)
  definecomparer(name, "m", Form_block, relateblocks, wanted)
  UNLESS wanted = Less | wanted = Greater DO
    definecomparer(name, "s", Form_none, relatesets, wanted)
}

LET defineoperations() BE
{ definerelation("equ", Equal)
  definerelation("neq", Less | Greater | Unordered)
  definerelation("les", Less)
  definerelation("leq", Less | Equal)
  definerelation("grt", Greater)
  definerelation("geq", Greater | Equal)
  defineroutine("mov", move, 2, 0)!M_form := Form_offset

  defineinplace("ngi", negate, 1, 1)
  defineinplace("abi", absolute, 1, 1)
  defineinplace("odd", odd, 1, 1)
  defineinplace("sqi", square, 1, 1)
  defineinplace("mpi", multiply, 2, 1)
  defineinplace("dvi", quotient, 2, 1)
  defineinplace("mod", remainder, 2, 1)

  defineinplace("flt", integertoreal, 1, 1)
  defineinplace("flo", integertoreal, 2, 2)
  defineinplace("trc", realtointeger, 1, 1)
  defineinplace("ngr", negatereal, 1, 1)
  defineinplace("abr", absolutereal, 1, 1)
  defineinplace("sqr", squarereal, 1, 1)
  defineinplace("adr", addreals, 2, 1)
  defineinplace("sbr", subtractreals, 2, 1)
  defineinplace("mpr", multiplyreals, 2, 1)
  defineinplace("dvr", dividereals, 2, 1)

  defineinplace("sgs", singleton, 1, 1)
  defineinplace("uni", union, 2, 1)
  defineinplace("int", intersection, 2, 1)
  defineinplace("dif", difference, 2, 1)

  standard(defineroutine("new", new, 2, 0))
  standard(defineroutine("sav", mark, 1, 0))
  standard(defineroutine("rst", release, 1, 0))
  standard(defineinplace("sin", sine, 1, 1))
  standard(defineinplace("cos", cosine, 1, 1))
  standard(defineinplace("exp", exponential, 1, 1))
  standard(defineinplace("log", logarithm, 1, 1))
  standard(defineinplace("sqt", squareroot, 1, 1))
  standard(defineinplace("atn", arctangent, 1, 1))
}
