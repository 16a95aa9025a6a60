// Recursion over a tree: parses a formula, and evaluates it at every point of a grid.

GET "libhdr"

MANIFEST
$( side = 1000
   op = 0; left = 1; right = 2  // the fields of a node; a leaf has its value in `left`
$)

GLOBAL $( text: 200; at: 201; variables: 202 $)

LET node(kind, x, y) = VALOF
$( LET new = getvec(right)
   new!op, new!left, new!right := kind, x, y
   RESULTIS new
$)

LET advance() = VALOF $( at := at + 1; RESULTIS text%(at - 1) $)

LET precedence(ch) = ch = '?' -> 1, ch = '<' -> 2, ch = '+' | ch = '-' -> 3,
                     ch = '**' | ch = '&' -> 4, 0

// Takes the operators that bind more tightly than `floor`. `p?q` is q if p is not 0, and else 0.
LET formula(floor) = VALOF
$( LET tree = operand()
   WHILE at <= text%0 & precedence(text%at) > floor DO
   $( LET ch = advance()
      tree := node(ch, tree, formula(precedence(ch)))
   $)
   RESULTIS tree
$)

AND operand() = VALOF
$( LET ch = advance()
   IF ch = '(' DO $( LET tree = formula(0); advance(); RESULTIS tree $)
   IF ch = '-' RESULTIS node('~', operand(), 0)
   RESULTIS ch >= 'x' -> node('v', ch - 'x', 0), node('k', ch - '0', 0)
$)

// Products are kept to 15 bits, so that no size of word overflows.
LET value(tree) = VALOF SWITCHON tree!op INTO
$( CASE 'k':  RESULTIS tree!left
   CASE 'v':  RESULTIS variables!(tree!left)
   CASE '~':  RESULTIS -value(tree!left)
   CASE '+':  RESULTIS value(tree!left) + value(tree!right)
   CASE '-':  RESULTIS value(tree!left) - value(tree!right)
   CASE '**': RESULTIS value(tree!left) * value(tree!right) & #x7FFF
   CASE '&':  RESULTIS value(tree!left) & value(tree!right)
   CASE '<':  RESULTIS value(tree!left) < value(tree!right) -> 1, 0
   DEFAULT:   RESULTIS value(tree!left) = 0 -> 0, value(tree!right)
$)

LET start() = VALOF
$( LET tree, total = 0, 0
   text, at := "(x**x+y**y<9**9**9**9?x**y-7)+(x-y)**(x+3)**-(y&7)+(x&y<x-y?(x+1)**(y+2)-5**x)", 1
   tree, variables := formula(0), getvec(1)
   FOR x = 1 TO side DO FOR y = 1 TO side DO
   $( variables!0, variables!1 := x, y
      total := (total + value(tree)) & #xFFFFFF
   $)
   writef("%n*n", total)
   RESULTIS 0
$)
