// The 370's groups of bytes, each described by three words: a vector, an offset and a count.

SECTION "byte_groups"
GET "libhdr"
GET "host"

MANIFEST { group_vector = 0; group_offset; group_count }

LET byte_of(group, i) = (group!group_vector)%(group!group_offset + i)

LET movebytes(target, source) BE FOR i = 0 TO target!group_count - 1 DO
  (target!group_vector)%(target!group_offset + i) := i < source!group_count -> byte_of(source, i), 0

LET order(a, b) = a < b -> -1, a > b -> 1, 0

LET comparebytes(a, b) = VALOF
{ FOR i = 0 TO (a!group_count < b!group_count -> a, b)!group_count - 1 DO
    UNLESS byte_of(a, i) = byte_of(b, i) RESULTIS order(byte_of(a, i), byte_of(b, i))
  RESULTIS order(a!group_count, b!group_count)
}
