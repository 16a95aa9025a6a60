// Filling and copying vectors.

SECTION "vectors"
GET "libhdr"
GET "host"

// Fewer words or bytes than this are not worth a host call.
MANIFEST { long_copy = 24 }

// The host copies as if all at once, which differs from first to last if the target starts within
// the source.
LET suits_host(source, target, count) =
  count >= long_copy & ~(0 < target - source < count) -> TRUE, FALSE

LET clear_words(v, count) BE FOR i = 0 TO count - 1 DO v!i := 0

LET copy_words(source, target, count) BE
  UNLESS suits_host(source, target, count) & host_movewords(target, source, count) DO
    FOR i = 0 TO count - 1 DO target!i := source!i

LET setvec(v, count, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) BE
  FOR index = 0 TO count - 1 DO v!index := (@a)!index

// The addresses count bytes. The result is how much of the source did not fit.
LET copy_bytes(source_length, source, fill, target_length, target) = VALOF
{ LET moved = source_length < target_length -> source_length, target_length
  UNLESS suits_host(source, target, moved) & host_movebytes(target, source, moved) DO moved := 0
  FOR i = moved TO target_length - 1 DO 0%(target + i) := i < source_length -> 0%(source + i), fill
  RESULTIS source_length > target_length -> source_length - target_length, 0
}
