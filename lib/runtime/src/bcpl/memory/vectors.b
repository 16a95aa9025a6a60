// Filling and copying vectors.

SECTION "vectors"
GET "libhdr"
GET "host"

LET clear_words(v, count) BE FOR i = 0 TO count - 1 DO v!i := 0

LET copy_words(source, target, count) BE FOR i = 0 TO count - 1 DO target!i := source!i

LET setvec(v, count, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) BE
  FOR index = 0 TO count - 1 DO v!index := (@a)!index

// The addresses count bytes. The result is how much of the source did not fit.
LET copy_bytes(source_length, source, fill, target_length, target) = VALOF
{ FOR i = 0 TO target_length - 1 DO 0%(target + i) := i < source_length -> 0%(source + i), fill
  RESULTIS source_length > target_length -> source_length - target_length, 0
}
