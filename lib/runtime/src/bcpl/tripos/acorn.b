// What Acorn's BCPL for the BBC Micro adds to TRIPOS's library, less what needs that machine.

SECTION "acorn"
GET "libhdr"
GET "host"

LET capch(ch) = upper_case(ch)

LET delfile(name) = host_delete(name)

LET move(source, target, count) BE FOR i = 0 TO count - 1 DO target!i := source!i

LET backmove(source, target, count) BE FOR i = count - 1 TO 0 BY -1 DO target!i := source!i

// The addresses of these two count bytes.
LET movebyte(source, target, count) BE FOR i = 0 TO count - 1 DO 0%(target + i) := 0%(source + i)

LET backmvby(source, target, count) BE
  FOR i = count - 1 TO 0 BY -1 DO 0%(target + i) := 0%(source + i)
