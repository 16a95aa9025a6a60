// The names of instructions and of standard procedures. Many mnemonics end in a
// letter for a type: address, boolean, character, integer, real, set or multiple.
// Every value fills one cell, so most types share one meaning.

SECTION "mnemonics"

GET "p4.h"

MANIFEST { Slots = 1021 }  // a prime, and several times the number of names

STATIC { names; meanings }

// A name has at most four letters, and is held in one word, with the first lowest.
LET slotof(name) = VALOF
{ LET slot = name MOD Slots
  UNTIL names!slot = name | names!slot = 0 DO slot := (slot + 1) MOD Slots
  RESULTIS slot
}

LET meaningof(name) = meanings!slotof(name)

LET enter(name, meaning) BE names!slotof(name), meanings!slotof(name) := name, meaning

// Defines three letters with each of those in `types`, or alone if there are none.
LET define(stem, types, form, kind) = VALOF
{ LET meaning = allocate(M_upb)
  LET name = stem%1 | stem%2 << 8 | stem%3 << 16
  meaning!M_form, meaning!M_kind := form, kind
  IF types%0 = 0 DO enter(name, meaning)
  FOR i = 1 TO types%0 DO enter(name | types%i << 24, meaning)
  RESULTIS meaning
}

LET defineroutine(name, routine, pops, pushes) = VALOF
{ LET meaning = define(name, "", Form_none, K_routine)
  meaning!M_routine, meaning!M_pops, meaning!M_pushes := routine, pops, pushes
  RESULTIS meaning
}

LET defineinplace(name, routine, pops, pushes) = VALOF
{ LET meaning = defineroutine(name, routine, pops, pushes)
  meaning!M_kind := K_inplace
  RESULTIS meaning
}

// Makes a name that of a standard procedure. No instruction has the same, so one table serves.
LET standard(meaning) BE meaning!M_form := Form_procedure

LET definemnemonics() BE
{ LET any, ordinal = "abcirs", "abcir"
  names, meanings := allocate(Slots - 1), allocate(Slots - 1)

  define("ldc", "i", Form_integer, K_ldc)
  define("ldc", "b", Form_boolean, K_ldc)
  define("ldc", "c", Form_character, K_ldc)
  define("ldc", "r", Form_real, K_ldc)
  define("ldc", "n", Form_nil, K_ldc)
  define("ldc", "", Form_set, K_ldc)
  define("lca", "", Form_string, K_ldc)
  define("lao", "", Form_offset, K_ldc)

  define("ldo", any, Form_offset, K_ldo)
  define("sro", any, Form_offset, K_sro)
  define("lod", any, Form_local, K_lod)
  define("str", any, Form_local, K_str)
  define("lda", "", Form_local, K_lda)
  define("ind", any, Form_offset, K_ind)
  define("sto", any, Form_none, K_sto)
  define("ixa", "", Form_offset, K_ixa)
  define("inc", ordinal, Form_increment, K_inc)
  define("dec", ordinal, Form_decrement, K_inc)

  define("adi", "", Form_none, K_adi)
  define("sbi", "", Form_none, K_sbi)
  define("not", "", Form_none, K_not)
  define("and", "", Form_none, K_and)
  define("ior", "", Form_none, K_ior)
  define("inn", "", Form_none, K_inn)
  define("ord", ordinal, Form_none, K_nothing)
  define("chr", "", Form_none, K_nothing)
  define("chk", "bci", Form_bounds, K_chk)
  define("chk", "a", Form_bounds, K_chka)

  define("ujp", "", Form_jump, K_ujp)
  define("fjp", "", Form_jump, K_fjp)
  define("xjp", "", Form_jump, K_xjp)
  define("ujc", "", Form_none, K_ujc)
  define("mst", "", Form_level, K_mst)
  define("cup", "", Form_call, K_cup)
  define("ent", "", Form_entry, K_ent)
  define("ret", "p", Form_none, K_retp)
  define("ret", ordinal, Form_none, K_ret)
  define("csp", "", Form_standard, K_routine)
  define("stp", "", Form_none, K_stp)
}
