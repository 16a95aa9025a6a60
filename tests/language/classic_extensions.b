// The extensions in the appendix of the 1979 standard, and braces.
GET "LIBHDR"

MANIFEST { WIDTH = 2; NIBBLE = SLCT WIDTH*2:WIDTH+2:1 }
EXTERNAL $( CUBE : "cube" $)
$$TRACE

LET START() BE
{ LET V = VEC 1
  LET N = 17 MOD 5
  V!1 := #X123
  NIBBLE OF V +:= N
  N REM:= 2
  $<trace WRITEF("%N %N ", NIBBLE OF V, CUBE(3)) $>TRACE
  WRITEF("%N %N %N %N*N", N LT 1, N GT 1, 5 XOR 1, '*O101')
}
.
EXTERNAL $( CUBE $)
LET CUBE(N) = N * N * N
