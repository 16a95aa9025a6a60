// Pseudo-random numbers, from a linear congruential generator.

SECTION "random"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.random" }

$<CLASSIC STATIC { randseed = 0 } $>CLASSIC

// 2147001325 and 715136305, spelt so that they fit any word.
MANIFEST { multiplier = #x7FF8 << 16 | #xA3ED; increment = #x2AA0 << 16 | #x1D31 }

LET initialise() BE randseed := 12345

LET random(n) = n * multiplier + increment

LET randno(upb) = VALOF
{ randseed := randseed * multiplier + increment
  RESULTIS (ABS (randseed / 3)) MOD upb + 1
}

LET setseed(seed) = VALOF
{ LET previous = randseed
  randseed := seed
  RESULTIS previous
}
