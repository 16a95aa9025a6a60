0 0             ;the constant 0
2 "\n"          ;x and y are at 4 and 6
8 "Enter two integers: "
29 "The GCD is "
$ 13 40
# 4             ;1: gcd, with a at @/6 and b at @/8
e @/8 0 4       ;if b == 0
j 6
i @/6 @/4       ;4: the result is a
j 12
r @/6 @/8 /-2   ;6: a % b
p #/-2          ;is the second parameter
p /8            ;and b is the first
c #/-4 1
^ 4
i /-4 @/4       ;pass the result on
/               ;12
# 2             ;13: main
p #8
c 0 -11         ;the prompt
^ 2
p #4
c 0 -1          ;read x
^ 2
p #6
c 0 -1          ;read y
^ 2
p #29
c 0 -11
^ 2
p #6
p #4
c #/-2 1        ;gcd(x, y)
^ 4
p #/-2
c 0 -9          ;write it
^ 2
p #2
c 0 -11
^ 2
h
