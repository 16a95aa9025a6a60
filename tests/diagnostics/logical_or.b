GET "libhdr"
LET f(a, b) BE
{ IF a || b
    f('ab', 0)
}
