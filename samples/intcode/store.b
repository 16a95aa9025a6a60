// The store, which also remembers the file and line of each word of the program.

SECTION "store"

GET "intcode.h"

STATIC { files; lines }

LET newstore() BE
{ // A string may start in the last word, so there is room for one beyond it.
  store := obtain(Store_size + String_upb)
  files, lines := obtain(Most_code), obtain(Most_code)
  clear_words(store, Code_base)
  codetop, heapbase := Code_base, Store_size
}

// Adds a word to the program.
LET deposit(word) BE
{ LET offset = codetop - Code_base
  IF offset = Most_code DO
  { complain(line, "the program is longer than %n words", Most_code)
    stopifbad()
  }
  files!offset, lines!offset := sourcename, line
  store!codetop := word
  codetop +:= 1
}

// `bits` are the function, with its I, P and G.
LET depositinstruction(bits, address) BE
  TEST 0 <= address <= Most_short_address
  THEN deposit(bits | address << Address_shift)
  ELSE deposit(bits | Long_bit) <> deposit(address)

// The file that a word of the program came from, with the line in result2.
LET placeof(address) = VALOF
{ result2 := lines!(address - Code_base)
  RESULTIS files!(address - Code_base)
}

// A pointer to the word at an address that the program supplied.
LET cell(address) = VALOF
{ UNLESS 0 <= address < Store_size DO
    trap("bad address %n: the store ends at %n", address, Store_size - 1)
  RESULTIS @store!address
}

// The word that holds byte `index` of a vector; it is byte `index & 3` there.
LET bytecell(vector, index) = cell(vector + (index - (index & 3)) / 4)

// The machine packs strings as BCPL does, so they can be used where they lie.
LET string(address) = cell(address)
