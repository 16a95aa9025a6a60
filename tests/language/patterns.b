// Procedures defined by patterns.
GET "libhdr"

MANIFEST { Leaf; Sum; Product }

LET classify
: 0            => "zero"
: 1 | 2 | 3    => "small"
: 'a'..'z'     => "letter"
: <0 > -10     => "minus"
: n >(2 * 100) => n > 1000 -> "huge", "large"
: ?            => "other"

LET eval
: [Leaf, n]                => n
: [Sum, a, b]              => eval(a) + eval(b)
: [Product, [Leaf, 0], ?]  => 0
: [Product, a, b]          => eval(a) * eval(b)

LET compare
: a, =a BE writes("same ")
: a, <a BE writes("down ")
:       BE writes("up ")

LET double : [n] BE n := 2 * n

LET only : 1 => 10

LET start() = VALOF
{ LET three = TABLE Leaf, 3
  LET sum = VEC 2
  LET product = VEC 2
  LET cell = 21
  sum!0, sum!1, sum!2 := Sum, three, three
  product!0, product!1, product!2 := Product, sum, three
  writef("%s %s %s %s ", classify(0), classify(2), classify('q'), classify(-4))
  writef("%s %s %s*n", classify(300), classify(3000), classify(-40))
  writef("%n*n", eval(product))
  compare(1, 1); compare(2, 1); compare(1, 2)
  double(@cell)
  writef("%n %n %n*n", cell, only(1), only(2))
  RESULTIS 0
}
