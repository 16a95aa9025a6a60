// What every machine needs while it runs a program: that program's input, and
// a limit on its steps so that an endless loop ends with a message.

SECTION "running"

GET "common.h"

STATIC { programinput; inputname; usualsteps = 200_000_000; steplimit; granted }

LET runhelp() BE
{ writes("  --input FILE  the program's input, in place of standard input*n")
  writef("  --steps N     stop after N instructions, or never if N is 0 [%n]*n", usualsteps)
}

// Takes --input and --steps. The result says whether --input was there.
LET takerunoptions() = VALOF
{ LET name = takevalue("--input")
  LET stream = findinput(name -> name, "**")
  UNLESS stream DO quit(Status_bad_input, "cannot read %s", printable(name))
  programinput, inputname := opentext(stream), name
  steplimit := takenumber("--steps", usualsteps, maxint)
  RESULTIS name ~= 0
}

// How many instructions a machine may run before it asks again.
LET moresteps() = VALOF
{ IF steplimit = 0 RESULTIS maxint
  IF granted DO trap("still running after %n instructions; --steps 0 lifts the limit", steplimit)
  granted := TRUE
  RESULTIS steplimit
}

LET readinput() = readtext(programinput)

// The next number of the input, as read by parseinteger or a routine like it.
LET inputnumber(parse) = VALOF
{ LET c, number = 0, 0
  c := readinput() REPEATWHILE isspace(c) | c = '*n'
  IF c = endstreamch DO trap("the program reads a number, but its input has ended")
  number := parse(c, readinput)
  IF result2 = Number_missing DO trap("the program reads a number, but its input has other text")
  IF result2 = Number_too_big DO trap("a number in the input is too big")
  unreadtext(programinput)
  RESULTIS number
}

LET inputinteger() = inputnumber(parseinteger)
