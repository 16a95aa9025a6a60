// Strings: quicksort puts words of few letters, and so with long common beginnings, in order.

GET "libhdr"

MANIFEST $( count = 20000; rounds = 20; longest = 19 $)

STATIC $( seed = 7 $)

LET random(bits) = VALOF
$( seed := (seed * 1021 + 24631) & #xFFFFF
   RESULTIS seed >> (20 - bits)
$)

LET invent(s) BE
$( s%0 := 4 + random(4)
   FOR i = 1 TO s%0 DO s%i := random(3) = 0 -> 'b' + random(2), 'a'
$)

// Negative if s comes before t, and 0 if they are the same.
LET compare(s, t) = VALOF
$( LET shorter = s%0 < t%0 -> s%0, t%0
   FOR i = 1 TO shorter DO UNLESS s%i = t%i RESULTIS s%i - t%i
   RESULTIS s%0 - t%0
$)

LET sort(words, low, high) BE WHILE low < high DO
$( LET pivot, i, j = words!((low + high) / 2), low, high
   WHILE i <= j DO
   $( WHILE compare(words!i, pivot) < 0 DO i := i + 1
      WHILE compare(words!j, pivot) > 0 DO j := j - 1
      IF i <= j DO
      $( LET word = words!i
         words!i := words!j
         words!j := word
         i, j := i + 1, j - 1
      $)
   $)
   sort(words, low, j)
   low := i
$)

LET start() = VALOF
$( LET words, distinct, hash = getvec(count - 1), 0, 0
   FOR i = 0 TO count - 1 DO words!i := getvec(longest / bytesperword)
   FOR round = 1 TO rounds DO
   $( FOR i = 0 TO count - 1 DO invent(words!i)
      sort(words, 0, count - 1)
      FOR i = 1 TO count - 1 DO
      $( IF compare(words!(i - 1), words!i) < 0 DO distinct := distinct + 1
         hash := (hash * 31 + (words!i)%0) & #xFFFFF
      $)
   $)
   writef("%n %n*n", distinct, hash)
   RESULTIS 0
$)
