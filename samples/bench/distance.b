// Bytes: the edit distance between pairs of strings.

GET "libhdr"

MANIFEST $( length = 250; pairs = 800 $)

STATIC $( seed = 7 $)

LET invent(s) BE
$( s%0 := length
   FOR i = 1 TO length DO
   $( seed := (seed * 1021 + 24631) & #xFFFFF
      s%i := 'a' + (seed >> 17)
   $)
$)

LET min(a, b) = a < b -> a, b

LET distance(s, t) = VALOF
$( LET row = VEC length
   FOR j = 0 TO t%0 DO row!j := j
   FOR i = 1 TO s%0 DO
   $( LET diagonal = row!0
      row!0 := i
      FOR j = 1 TO t%0 DO
      $( LET above = row!j
         LET cost = s%i = t%j -> 0, 1
         row!j := min(min(above, row!(j - 1)) + 1, diagonal + cost)
         diagonal := above
      $)
   $)
   RESULTIS row!(t%0)
$)

LET start() = VALOF
$( LET s = VEC length
   LET t = VEC length
   LET total = 0
   FOR pair = 1 TO pairs DO
   $( invent(s)
      invent(t)
      total := total + distance(s, t)
   $)
   writef("%n*n", total)
   RESULTIS 0
$)
