// Vectors: heapsort of pseudo-random numbers.

GET "libhdr"

MANIFEST $( size = 100000; rounds = 10 $)

LET sift(v, root, last) BE
$( LET value = v!root
   $( LET child = 2 * root
      IF child > last BREAK
      IF child < last & v!child < v!(child + 1) DO child := child + 1
      IF value >= v!child BREAK
      v!root := v!child
      root := child
   $) REPEAT
   v!root := value
$)

LET heapsort(v, n) BE
$( FOR root = n / 2 TO 1 BY -1 DO sift(v, root, n)
   FOR last = n TO 2 BY -1 DO
   $( LET largest = v!1
      v!1 := v!last
      v!last := largest
      sift(v, 1, last - 1)
   $)
$)

LET start() = VALOF
$( LET v, seed = getvec(size), 1
   FOR round = 1 TO rounds DO
   $( LET sum = 0
      FOR i = 1 TO size DO
      $( seed := (seed * 1021 + 24631) & #xFFFFF
         v!i := seed
      $)
      heapsort(v, size)
      FOR i = 1 TO size DO sum := (sum * 31 + v!i) & #xFFFFFF
      writef("%n*n", sum)
   $)
   RESULTIS 0
$)
