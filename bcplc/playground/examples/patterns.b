// Pattern matching, from today's BCPL: a calculator for trees.

GET "libhdr"

MANIFEST { Number; Plus; Times }

LET node(kind, left, right) = VALOF
{ LET v = getvec(2)
  v!0, v!1, v!2 := kind, left, right
  RESULTIS v
}

LET number(n) = node(Number, n, 0)

LET value
: [Number, n]   => n
: [Plus, a, b]  => value(a) + value(b)
: [Times, a, b] => value(a) * value(b)

LET show
: [Number, n]  BE writen(n)
: [kind, a, b] BE { wrch('('); show(a)
                    writes(kind = Plus -> " + ", " ** ")
                    show(b); wrch(')')
                  }

LET start() = VALOF
{ LET tree = node(Times, node(Plus, number(2), number(4)), number(7))
  show(tree)
  writef(" = %n*n", value(tree))
  RESULTIS 0
}
