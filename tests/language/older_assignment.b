// The 370's `_` for `:=`, and its strings in single quotes.
GET 'LIBHDR'
LET START() BE
$( LET A, B, A_B = 0, 0, 3
   LET V = VEC 1
   A, B _ 20, 6
   A +_ A_B;  B *_ 2;  A -_ 1;  A /_ 2
   V!(1)_A
   V!1 |_ 4;  V!1 &_ 14
   WRITEF('%N %N %N %C*N', A, B, V!1, 'Z')
   WRITEF('[%S] [%S] [%S]*N', 'IT*'S "SO"', '', 'AB')
$)
