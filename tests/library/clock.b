// The clocks run forwards, and delay waits.
GET "libhdr"

LET start() = VALOF
{ LET before = VEC 2
  LET after = VEC 2
  LET v = VEC 14
  LET used = sys(Sys_cputime)
  datstamp(before); delay(2); sys(Sys_delay, -1); sys(Sys_datstamp, after)
  delayuntil(before!0, before!1, before!2)
  // A small word's stamps count only seconds.
  writef("%n %n ", before!0 > 19000, cmpdats(before, after) < (bitsperword < 28 -> 1, 0))
  writef("%n %c%c ", time() >= used, datstring(v)%3, (v + 5)%3)
  writef("%c%c*n", date(v)%7, timeofday(v + 7)%6)
  RESULTIS 0
}
