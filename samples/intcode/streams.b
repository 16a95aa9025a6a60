// The program's streams. It knows each by a small number, so it cannot reach
// the real ones. Standard input and output are 1 and 2, and never close.

SECTION "streams"

GET "intcode.h"

MANIFEST { Standard_input = 1; Standard_output; Most_streams = 100 }

STATIC
{ streams  // the real stream for each number, or 0
  texts    // its reader if it is for input, or 0
  reading; writing
}

LET selectwriting(number) BE
{ writing := number
  selectoutput(streams!number)
}

LET openstreams() BE
{ streams, texts := allocate(Most_streams), allocate(Most_streams)
  streams!Standard_input, texts!Standard_input := findinput("**"), programinput
  streams!Standard_output := findoutput("**")
  reading := Standard_input
  selectwriting(Standard_output)
}

// The number of the new stream, or 0.
LET open(name, forinput) = VALOF
{ FOR number = Standard_output + 1 TO Most_streams UNLESS streams!number DO
  { LET stream = forinput -> findinput(name), findoutput(name)
    UNLESS stream RESULTIS 0
    IF stream = streams!Standard_input RESULTIS Standard_input
    IF stream = streams!Standard_output RESULTIS Standard_output
    streams!number := stream
    IF forinput DO texts!number := opentext(stream)
    RESULTIS number
  }
  RESULTIS 0
}

LET close(number) BE IF number > Standard_output DO
{ endstream(streams!number)
  freevec(texts!number)
  streams!number, texts!number := 0, 0
}

LET checked(number, forinput) = VALOF
{ UNLESS 0 < number <= Most_streams & streams!number & (texts!number ~= 0) = forinput DO
    trap("%n is not a stream that is open for %s", number, forinput -> "input", "output")
  RESULTIS number
}

LET rewindinput() BE UNLESS rewindtext(texts!reading) DO trap("the input cannot be rewound")

// Does an operation of X, and gives the new value of A.
LET streamoperation(operation, a) = VALOF
{ SWITCHON operation INTO
  { CASE X_rdch:         RESULTIS readtext(texts!reading)
    CASE X_findinput:    RESULTIS open(string(a), TRUE)
    CASE X_findoutput:   RESULTIS open(string(a), FALSE)
    CASE X_input:        RESULTIS reading
    CASE X_output:       RESULTIS writing
    CASE X_wrch:         wrch(a);                                        ENDCASE
    CASE X_unrdch:       unreadtext(texts!reading);                      ENDCASE
    CASE X_rewind:       rewindinput();                                  ENDCASE
    CASE X_selectinput:  reading := checked(a, TRUE);                    ENDCASE
    CASE X_selectoutput: selectwriting(checked(a, FALSE));               ENDCASE
    CASE X_endread:      close(reading); reading := Standard_input;      ENDCASE
    CASE X_endwrite:     close(writing); selectwriting(Standard_output); ENDCASE
    DEFAULT:             trap("there is no operation X%n", operation)
  }
  RESULTIS a
}
