// How much room is left.

SECTION "space"
GET "libhdr"
GET "host"

LET maxvec() = host_enquire(ask_largest_vector)

LET memoryfree() = VALOF
{ result2 := host_enquire(ask_heap_words)
  RESULTIS host_enquire(ask_free_words)
}
