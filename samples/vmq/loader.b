// Reads an object file: lines of data, then the quadruples, from the '$' on.
// Whatever follows the last field of a line is a comment.

SECTION "loader"

GET "vmq.h"

// One letter for each operand of an operation, or 0 if there is no such operation:
//
//   c i f   an r-value: a character, an integer, a float
//   C I F   an l-value of those types
//   R       where a function's result goes
//   q       a quad's number          s   that, or one of the system's functions
//   n       a number of bytes
LET signature
: 'a' | 's' | 'm' | 'd' | 'r' | '|' | '&' => "iiI"
: 'A' | 'S' | 'M' | 'D' => "ffF"
: 'l' | 'g' | 'e'       => "iiq"
: 'L' | 'G' | 'E'       => "ffq"
: 'i' | 'n' | '~'       => "iI"
: 'I' | 'N'             => "fF"
: '='                   => "cC"
: 'F'                   => "iF"
: 'f'                   => "fI"
: 'c'                   => "Rs"
: '$'                   => "qn"
: 'j'                   => "q"
: 'p'                   => "i"
: 'P'                   => "f"
: '^' | '#'             => "n"
: '/' | 'h' | ';'       => ""
: ?                     => 0

LET typeof(operand) = VALOF SWITCHON operand!O_role INTO
{ CASE 'c': CASE 'C': RESULTIS Char
  CASE 'f': CASE 'F': RESULTIS Float
  DEFAULT:            RESULTIS Integer
}

LET isfunction(n) = Read_line <= n <= Read_integer | Write_string <= n <= Write_integer

LET accept(wanted) = VALOF
{ UNLESS ch = wanted RESULTIS FALSE
  advance()
  RESULTIS TRUE
}

LET endfield() BE UNLESS isspace(ch) | atlineend() | ch = ';' DO
  badline("found %s at the end of a number", showch())

// Sixteen bits, which may be written as signed or as unsigned.
LET readshort(what) = signed(readinteger(what, -#x8000, #xFFFF, advance))

// Whether the number that comes next has a decimal point.
LET atfloat() = VALOF
{ LET distance = ch = '-' | ch = '+' -> 1, 0
  WHILE isdigit(peek(distance)) DO distance +:= 1
  RESULTIS peek(distance) = '.'
}

LET readfloat() = VALOF
{ LET value = parsefloat(ch, advance)
  IF result2 = Number_missing DO badline("a float lacks its digits")
  IF result2 = Number_too_big DO badline("this is too big for a float")
  RESULTIS value
}

LET escaped
: 'n' => '*n'
: 't' => '*t'
: 'r' => '*c'
: 'b' => '*b'
: 'f' => '*p'
: 'a' => 7
: 'v' => 11
: '0' => 0
: c   => c

LET readstring(address) BE
{ UNTIL accept('"') DO
  { LET backslash = accept('\')
    IF atlineend() DO badline("the string has no closing quote")
    initialise(address, Char, backslash -> escaped(ch), ch)
    address +:= 1
    advance()
  }
  initialise(address, Char, 0)
}

LET readdata() BE
{ LET address = readinteger("an address", 0, Memory_size - 1, advance)
  UNLESS ch = '"' DO endfield()
  skipspaces()
  IF accept('"') DO readstring(address) <> RETURN
  TEST atfloat()
  THEN initialise(address, Float, readfloat())
  ELSE initialise(address, Integer, readshort("a value"))
  endfield()
}

// ['#' | '@'] ['/'] number
LET readaddress(operand) BE
{ LET role = operand!O_role
  LET mode = accept('#') -> '#', accept('@') -> '@', Direct
  operand!O_mode := mode
  operand!O_relative := accept('/')
  IF mode = '#' & (role = 'C' | role = 'I' | role = 'F') DO
    badline("a result cannot be stored in an immediate operand")

  TEST mode = '#' & role = 'f'
  THEN { UNLESS atfloat() & ~operand!O_relative DO
           badline("an immediate float must be a number with a decimal point")
         operand!O_value := readfloat()
       }
  ELSE operand!O_value := readshort("an operand")
}

LET readoperand(operand, role) BE
{ skipspaces()
  operand!O_role := role
  SWITCHON role INTO
  { CASE 'q': operand!O_value := readinteger("a quad's number", 0, Most_quads, advance)
              ENDCASE
    CASE 's': operand!O_value := readinteger("a quad's number", -Most_quads, Most_quads, advance)
              ENDCASE
    CASE 'n': operand!O_value := readinteger("a number of bytes", 0, #x7FFF, advance)
              ENDCASE
    DEFAULT:  readaddress(operand)
  }
  endfield()
}

LET readquad() BE
{ LET quad = quads + quadcount * Q_size
  LET roles = 0
  IF quadcount = Most_quads DO
  { complain(line, "there are more than %n quads", Most_quads)
    stopifbad()
  }
  quadcount +:= 1
  clear_words(quad, Q_size)
  quad!Q_line := line
  quad!Q_traceon := accept('x')
  quad!Q_traceoff := accept('X')
  quad!Q_dump := accept('@')

  roles := signature(ch)
  IF ch = 'x' | ch = 'X' | ch = '@' DO badline("diagnostics must be in the order xX@")
  UNLESS roles DO badline("expected an operation, found %s", showch())
  IF ch = '$' & quadcount > 1 DO badline("only the first quad may be a '$'")
  IF ch ~= '$' & quadcount = 1 DO badline("expected a line of data, or the '$' quad")
  quad!Q_opcode := ch
  advance()
  // Without this, a stray word such as "hello" would be a halt and a comment.
  IF isletter(ch) & quad!Q_opcode ~= ';' DO badline("an operation is a single character")
  FOR i = 0 TO roles%0 - 1 DO readoperand(quad + Q_first + i * O_size, roles%(i + 1))
  quad!Q_count := roles%0
}

LET readline() BE
{ LET indented = isspace(ch)
  skipspaces()
  IF atlineend() RETURN
  IF indented DO complain(line, "a line may not begin with white space")
  TEST quadcount > 0 THEN readquad()
  ELSE TEST isdigit(ch) THEN readdata()
  ELSE TEST ch = '$' | ch = 'x' | ch = 'X' | ch = '@' THEN readquad()
  ELSE badline("expected a line of data, or the '$' quad")
}

LET checklabels(quad) BE FOR i = 0 TO quad!Q_count - 1 DO
{ LET operand = quad + Q_first + i * O_size
  LET label = operand!O_value
  IF operand!O_role = 'q' | operand!O_role = 's' & ~isfunction(label) DO
    UNLESS 0 <= label < quadcount DO
      complain(quad!Q_line, "bad address: there is no quad %n", label)
}

LET load() BE
{ quads := obtain(Most_quads * Q_size)
  quadcount := 0
  eachline(readline)
  stopifbad()
  IF quadcount = 0 DO badline("there is no '$' quad")
  FOR i = 0 TO quadcount - 1 DO checklabels(quads + i * Q_size)
  globalsize := quads!(Q_second + O_value)
  IF globalsize > Memory_size DO complain(quads!Q_line, "the globals do not fit in memory")
}
