// Vectors that grow.
//
// The caller holds two words, at first both 0: the upper bound of the vector, and the vector. Cell
// 0 of the vector counts the values, which follow it.

SECTION "expanding"
GET "libhdr"
GET "host"

MANIFEST { holder_upb = 0; holder_vector }

LET grow(holder) BE
{ LET old, old_upb = holder!holder_vector, holder!holder_upb
  LET upb = old_upb + old_upb / 2 + 10
  LET v = host_getvec(upb)
  UNLESS v DO host_fail("sxpushval has no room for %n values", upb)
  FOR i = 0 TO upb DO v!i := old & i <= old_upb -> old!i, 0
  host_freevec(old)
  holder!holder_upb, holder!holder_vector := upb, v
}

LET sxpushval(holder, value) = VALOF
{ LET v = holder!holder_vector
  IF v = 0 | v!0 >= holder!holder_upb DO grow(holder)
  v := holder!holder_vector
  v!0 := v!0 + 1
  v!(v!0) := value
  RESULTIS v!0
}
