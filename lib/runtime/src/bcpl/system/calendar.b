// Time stamps as text.

SECTION "calendar"
GET "libhdr"
GET "host"

// Where dat_to_strings puts each string. With two bytes to a word, the date's place is too small
// for the century.
MANIFEST
{ date_offset = 0; time_offset = 5; weekday_offset = 10
  year_digits = bytesperword = 2 -> 2, 4
}

LET add(string, ch) BE
{ string%0 := string%0 + 1
  string%(string%0) := ch
}

LET add_digits(string, n, count) BE
{ IF count > 1 DO add_digits(string, n / 10, count - 1)
  add(string, '0' + n MOD 10)
}

// Adds word number `index`, counting from 0, of a list of words that spaces divide.
LET add_word(string, words, index) BE FOR i = 1 TO words%0 DO
  TEST words%i = ' ' THEN index := index - 1 ELSE IF index = 0 DO add(string, words%i)

LET is_leap(year) = year MOD 4 = 0 & (year MOD 100 ~= 0 | year MOD 400 = 0)

LET year_length(year) = is_leap(year) -> 366, 365

LET month_length(month, year) = month = 1 & is_leap(year) -> 29,
                                month!(TABLE 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)

LET spell_date(stamp, string) BE
{ LET day, month, year = stamp!0, 0, 1970
  WHILE day >= year_length(year) DO day, year := day - year_length(year), year + 1
  WHILE day >= month_length(month, year) DO day, month := day - month_length(month, year), month + 1
  string%0 := 0
  add_digits(string, day + 1, 2)
  add(string, '-')
  add_word(string, "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", month)
  add(string, '-')
  add_digits(string, year, year_digits)
}

LET spell_time(stamp, string) BE
{ LET minutes = short_stamps -> stamp!1, stamp!1 / 1000 / 60
  LET seconds = short_stamps -> stamp!2, stamp!1 / 1000 MOD 60
  string%0 := 0
  add_digits(string, minutes / 60, 2)
  add(string, ':')
  add_digits(string, minutes MOD 60, 2)
  add(string, ':')
  add_digits(string, seconds, 2)
}

LET spell_weekday(stamp, string) BE
{ string%0 := 0
  add_word(string, "Thursday Friday Saturday Sunday Monday Tuesday Wednesday", stamp!0 MOD 7)
}

LET spell_stamp(stamp, v) = VALOF
{ TEST stamp!0 > 0
  THEN { spell_date(stamp, v + date_offset)
         spell_time(stamp, v + time_offset)
         spell_weekday(stamp, v + weekday_offset)
       }
  ELSE FOR offset = date_offset TO weekday_offset BY time_offset DO
       { (v + offset)%0 := 0
         add_word(v + offset, "<unset>", 0)
       }
  RESULTIS v
}

LET spell_now(spell, v) = VALOF
{ LET stamp = VEC 2
  read_stamp(stamp, 0)
  spell(stamp, v)
  RESULTIS v
}

LET dat_to_strings(stamp, v) = spell_stamp(stamp, v)

LET datstring(v) = spell_now(spell_stamp, v)

// The 370's forms are " 17 JAN 74" and " 10.23.47", in vectors of the library's own.
LET respell(string, separator) BE
{ FOR i = string%0 TO 1 BY -1 DO
    string%(i + 1) := string%i = '-' | string%i = ':' -> separator, upper_case(string%i)
  string%0, string%1 := string%0 + 1, ' '
}

// The compiler passes 0 to a call that has no argument.
LET date(v) = VALOF
{ IF v RESULTIS spell_now(spell_date, v)
  v := spell_now(spell_date, TABLE 0, 0, 0, 0, 0, 0, 0)
  v%8, v%9, v%0 := v%(v%0 - 1), v%(v%0), 9
  IF v%1 = '0' DO v%1 := ' '
  respell(v, ' ')
  RESULTIS v
}

LET timeofday(v) = VALOF
{ IF v RESULTIS spell_now(spell_time, v)
  v := spell_now(spell_time, TABLE 0, 0, 0, 0, 0)
  respell(v, '.')
  RESULTIS v
}
