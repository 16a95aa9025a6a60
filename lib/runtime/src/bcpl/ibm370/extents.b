// Where the program lies: between the global vector and the stack.

SECTION "extents"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.extents" }

STATIC { loadpoint = 0; endpoint = 0 }

LET initialise() BE loadpoint, endpoint := @globsize + globsize + 1, host_stackinfo(stack_base)

// Addresses have no sign.
LET is_between(first, address, last) = address - first + minint <= last - first + minint

LET inprogram(address) = is_between(loadpoint, address, endpoint - 1)

// The host gives no size above maxint.
LET validpointer(address) = VALOF
{ LET words = host_enquire(ask_memory_words)
  RESULTIS is_between(@globsize, address, words = maxint -> -1, words - 1)
}
