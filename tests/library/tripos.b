// What TRIPOS's and Acorn's libraries have, and Cintcode's had in 2015.
GET "LIBHDR"

LET start() BE
$( LET v = VEC 20 AND s = VEC 20
   LET screen = output()
   writef("%N %S ", split(s, ':', "sys:c.echo", 0), s)
   writef("%N %S*N", split(s, ':', "a:bc:d", 3), s)
   v!0, v!1 := 1, 'q'
   writef("%N %S %C*N", pack(v, s), s, capch('q'))
   put2bytes(v, 1, #X1234)
   writef("%X4 %X2*N", get2bytes(v, 1), v%2)

   FOR i = 0 TO 4 DO v!i := i
   move(v + 1, v, 2); backmove(v + 2, v + 3, 2)
   FOR i = 0 TO 4 DO writen(v!i)

   endstream(findoutput("old"))
   writef(" %N", renameobj("old", "new"))
   writef(" %N", deleteobj("old"))
   writef(" %N*N", deleteobj("new"))
   returncode := return.hard
   writef("%N %N %N %N*N", returncode, tickspersecond, cli.faillevel, rtn_lastp)
$)
