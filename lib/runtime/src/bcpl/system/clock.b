// The time as a stamp: days since 1970, then milliseconds since midnight, in UTC.
//
// A word of under 28 bits cannot count a day's milliseconds. There a stamp has three words: the
// days, the minutes since midnight, and the seconds.

SECTION "clock"
GET "libhdr"
GET "host"

MANIFEST { clock_days = 0; clock_minutes; clock_seconds; clock_milliseconds }

// The time now if the name is 0, or else when that file last changed.
LET read_stamp(stamp, name) = VALOF
{ LET clock = VEC clock_milliseconds
  UNLESS host_clock(clock, name) RESULTIS FALSE
  stamp!0 := clock!clock_days
  TEST short_stamps
  THEN stamp!1, stamp!2 := clock!clock_minutes, clock!clock_seconds
  ELSE stamp!1 := (clock!clock_minutes * 60 + clock!clock_seconds) * 1000 + clock!clock_milliseconds
  RESULTIS TRUE
}

LET datstamp(stamp) = read_stamp(stamp, 0)

LET compare_stamps(a, b) = VALOF
{ FOR i = 0 TO (short_stamps -> 2, 1) UNLESS a!i = b!i RESULTIS a!i < b!i -> -1, 1
  RESULTIS 0
}

LET cmpdats(a, b) = compare_stamps(a, b)

LET time() = host_cputime()

LET delay(milliseconds) BE host_delay(milliseconds)

// The parameters are the words of a stamp.
LET delayuntil(days, time_of_day, seconds) BE
{ LET now = VEC 2
  read_stamp(now, 0)
  IF compare_stamps(now, @days) >= 0 RETURN
  host_delay(1)
} REPEAT
