// Pointers: building and searching a binary tree.

GET "libhdr"

MANIFEST $( key = 0; left = 1; right = 2; nodesize = 3; nodes = 20000; searches = 1200000 $)

GLOBAL $( seed: 200; space: 201; root: 202 $)

LET draw() = VALOF
$( seed := (seed * 1021 + 24631) & #xFFFFF
   RESULTIS seed >> 3
$)

LET insert(k) BE
$( LET link = @root
   UNTIL !link = 0 DO
   $( LET node = !link
      IF k = node!key RETURN
      link := k < node!key -> @node!left, @node!right
   $)
   space!key, space!left, space!right := k, 0, 0
   !link := space
   space := space + nodesize
$)

LET contains(node, k) = VALOF
$( UNTIL node = 0 DO
   $( IF k = node!key RESULTIS TRUE
      node := k < node!key -> node!left, node!right
   $)
   RESULTIS FALSE
$)

LET height(node) = VALOF
$( LET a, b = 0, 0
   IF node = 0 RESULTIS 0
   a, b := height(node!left), height(node!right)
   RESULTIS 1 + (a > b -> a, b)
$)

LET start() = VALOF
$( LET found = 0
   seed, space, root := 1, getvec(nodes * nodesize), 0
   FOR i = 1 TO nodes DO insert(draw())
   FOR i = 1 TO searches DO IF contains(root, draw()) DO found := found + 1
   writef("height %n, found %n*n", height(root), found)
   RESULTIS 0
$)
