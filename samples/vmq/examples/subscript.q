000 5           ;the subscript
002 2           ;the size of an element
004 42          ;the value to store
006 0           ;the array starts here
$ 1 20
# 6
xm 0 2 /-2      ;trace from here: subscript * size
a /-2 #6 /-4    ;plus the array's address
i 4 @/-4        ;a[5] = 42
X@;             ;end the trace, and dump memory
h
