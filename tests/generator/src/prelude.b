GET "libhdr"

GLOBAL { g0: ug; g1; g2; g3; g4; g5; g6; jumplevel; jumplabel; nesting; waiting; fuse }

LET show(word) BE
{ FOR shift = bitsperword - 4 TO 0 BY -4 DO
    wrch("0123456789ABCDEF" % (((word >> shift) & 15) + 1))
  wrch('*n')
}

LET descend(depth) = descend(depth + 1) + depth
