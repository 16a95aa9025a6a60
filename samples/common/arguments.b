// The command line. A program takes out each option that it knows, and what is
// left must be the names of files.

SECTION "arguments"

GET "common.h"

MANIFEST { Taken = 0 }

// Takes an option out of argv, and gives the place that it had, or 0.
LET take(option) = VALOF
{ FOR i = 1 TO argc - 1 IF argv!i ~= Taken & compstring(argv!i, option) = 0 DO
  { argv!i := Taken
    RESULTIS i
  }
  RESULTIS 0
}

LET takeflag(option) = take(option) > 0

// The argument after an option, or 0 if the option is not there.
LET takevalue(option) = VALOF
{ LET place = take(option)
  LET value = 0
  IF place = 0 RESULTIS 0
  IF place + 1 < argc DO value := argv!(place + 1)
  UNLESS value DO quit(Status_bad_usage, "%s needs a value", option)
  argv!(place + 1) := Taken
  RESULTIS value
}

LET takenumber(option, usual, most) = VALOF
{ LET value = takevalue(option)
  LET number = 0
  UNLESS value RESULTIS usual
  FOR i = 1 TO value%0 DO
  { LET digit = value%i - '0'
    UNLESS 0 <= digit <= 9 & number <= (most - digit) / 10 DO
      quit(Status_bad_usage, "%s needs a number from 0 to %n", option, most)
    number := 10 * number + digit
  }
  RESULTIS number
}

LET countfiles() = VALOF
{ LET count = 0
  FOR i = 1 TO argc - 1 UNLESS argv!i = Taken DO
  { LET name = argv!i
    IF name%0 > 1 & name%1 = '-' DO
      quit(Status_bad_usage, "unknown or repeated option %s; try --help", printable(name))
    count +:= 1
  }
  RESULTIS count
}

// Loads each file that is named, or else standard input, and calls `read` on it.
LET eachfile(read) BE
{ IF countfiles() = 0 DO loadsource("-") <> read()
  FOR i = 1 TO argc - 1 UNLESS argv!i = Taken DO loadsource(argv!i) <> read()
  stopifbad()
}

LET onlyfile(read) BE
{ IF countfiles() > 1 DO quit(Status_bad_usage, "name only one file; try --help")
  eachfile(read)
}

LET require32bits() BE
  UNLESS bitsperword = 32 DO quit(Status_bad_usage, "compile this program for 32-bit words")
