// Messages, and vectors whose lack is a message. Messages go to standard error,
// after whatever has been written so far.

SECTION "report"

GET "common.h"

// A vector that is not cleared, and so costs nothing until it is used.
LET obtain(upb) = VALOF
{ LET vector = getvec(upb)
  UNLESS vector DO quit(Status_bad_input, "there is not enough memory")
  RESULTIS vector
}

// A vector of zeros.
LET allocate(upb) = VALOF
{ LET vector = obtain(upb)
  clear_words(vector, upb + 1)
  RESULTIS vector
}

// A copy of a string that is safe to show. It lasts until the next call.
LET printable(string) = VALOF
{ STATIC { copy }
  UNLESS copy DO copy := allocate(String_upb)
  copy%0 := string%0
  FOR i = 1 TO string%0 DO
    copy%i := string%i < ' ' | string%i = 127 -> '?', string%i
  RESULTIS copy
}

// Writes "kind: file:line: message". The file and the line may each be 0.
LET report(kind, file, number, format, a, b, c, d) BE
{ LET previous = output()
  LET errors = findoutput("/dev/stderr")
  deplete(findoutput("**"))
  selectoutput(errors)
  writef("%s: ", kind)
  IF file DO writef(number -> "%s:%n: ", "%s: ", printable(file), number)
  writef(format, a, b, c, d)
  newline()
  deplete(errors)
  selectoutput(previous)
}

LET quit(status, format, a, b) BE
{ report("error", 0, 0, format, a, b)
  stop(status)
}
