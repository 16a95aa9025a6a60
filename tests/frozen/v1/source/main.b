SECTION "main"
GET "libhdr"

EXTERNAL { area; describe; calls }
GLOBAL { frame: ug; escape }

LET describe(n) = VALOF SWITCHON n INTO
{ CASE 1: RESULTIS "one"
  CASE 2: RESULTIS "two"
  CASE 3: RESULTIS "three"
  DEFAULT: RESULTIS "many"
}

LET squares(n) = VALOF { FOR i = 1 TO n DO cowait(i * i); RESULTIS 0 }

LET relay(other) = resumeco(other, 3)

LET give_up() BE longjump(frame, escape)

LET fill(v, n) = VALOF { FOR i = 0 TO n DO v!i := i; RESULTIS v!n }

LET files() BE
{ LET console, keyboard = output(), input()
  LET place = VEC 1
  selectoutput(findoutput("first.txt")); writes("12 34*n"); endwrite()
  selectoutput(console)
  renamefile("first.txt", "second.txt")
  selectinput(findinput("second.txt"))
  writef("%n ", readn())
  note(input(), place)
  writef("%n ", readn())
  point(input(), place)
  writef("%n ", readn())
  endread()
  selectinput(keyboard)
  writef("%n*n", deletefile("second.txt"))
}

LET start() = VALOF
{ LET v, co = getvec(3), createco(squares, 100)
  LET arguments = VEC 20
  rdargs("NAME", arguments, 20)
  writef("%s: %n %n after %n calls*n", arguments!0, area(1, 7), area(100, 3), calls)
  writef("%n %n*n", callco(createco(relay, 100), co), callco(co))
  v!0 := 0
  v%1 := 'A'
  (SLCT 4:4:0) OF v := 5
  writef("%x4 %n %n*n", v!0, muldiv(300, 400, 1000), aptovec(fill, 9))
  freevec(v)
  files()
  writef("%n %n*n", instrcount(describe, 1) > 0, stackfree(FALSE) > 0)
  $<FLOATS writef("%7.3f %n*n", sys(Sys_flt, fl_sqrt, 2.25) #* 3.0, FIX 2.5) $>FLOATS
  frame, escape := level(), out
  give_up()
  RESULTIS 1
out:
  stop(3)
}
