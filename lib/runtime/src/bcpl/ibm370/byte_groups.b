// The 370's groups of bytes, each described by three words: a vector, an offset and a count.

SECTION "byte_groups"
GET "libhdr"
GET "host"

MANIFEST { group_vector = 0; group_offset; group_count }

LET byte_of(group, i) = (group!group_vector)%(group!group_offset + i)

// A byte's address may not fit a word that is small, or a memory that is very large.
LET address_of(group) = group!group_vector * bytesperword + group!group_offset

LET is_low(group) = 0 < group!group_vector < maxint / bytesperword / 2

LET movebytes(target, source) BE
{ LET count = source!group_count
  LET moved = count < target!group_count -> count, target!group_count
  UNLESS moved > 0 & is_low(target) & is_low(source) &
         host_movebytes(address_of(target), address_of(source), moved) DO moved := 0
  FOR i = moved TO target!group_count - 1 DO
    (target!group_vector)%(target!group_offset + i) := i < count -> byte_of(source, i), 0
}

LET order(a, b) = a < b -> -1, a > b -> 1, 0

LET comparebytes(a, b) = VALOF
{ FOR i = 0 TO (a!group_count < b!group_count -> a, b)!group_count - 1 DO
    UNLESS byte_of(a, i) = byte_of(b, i) RESULTIS order(byte_of(a, i), byte_of(b, i))
  RESULTIS order(a!group_count, b!group_count)
}
