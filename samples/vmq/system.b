// The system's input and output functions. Each has one parameter, on top of
// the stack: the address to read into or to write from.

SECTION "system"

GET "vmq.h"

LET readshort() = VALOF
{ LET value = inputinteger()
  UNLESS value = signed(value) DO trap("the input %n does not fit in 16 bits", value)
  RESULTIS value
}

// The rest of the line, without its newline.
LET readline(address) BE
{ LET c = readinput()
  UNTIL c = '*n' | c = endstreamch DO
  { store(address, Char, c)
    address +:= 1
    c := readinput()
  }
  store(address, Char, 0)
}

LET writestring(address) BE UNTIL fetch(address, Char) = 0 DO
{ wrch(fetch(address, Char))
  address +:= 1
}

LET callsystem(function) BE
{ LET address = fetch(sp, Integer) & #xFFFF
  SWITCHON function INTO
  { CASE Read_integer:  store(address, Integer, readshort());           ENDCASE
    CASE Read_float:    store(address, Float, inputnumber(parsefloat)); ENDCASE
    CASE Read_line:     readline(address);                              ENDCASE
    CASE Write_integer: writen(fetch(address, Integer));                ENDCASE
    CASE Write_float:   writefloat(fetch(address, Float));              ENDCASE
    CASE Write_string:  writestring(address);                           ENDCASE
  }
}
