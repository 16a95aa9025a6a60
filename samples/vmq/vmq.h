// The Virtual Machine for Quadruples: 16-bit integers, 32-bit floats and strings
// in a byte-addressed memory, with the code in a store of its own.

GET "../common/common.h"

MANIFEST
{ Memory_size = #x7FFC
  Most_quads = 32767

  // The types of data. Each is its size in bytes.
  Char = 1; Integer = 2; Float = 4

  // An operand.
  O_role = 0  // its letter in the operation's signature; see loader.b
  O_mode      // '#' for immediate, '@' for indirect, or Direct
  O_relative  // whether the base of the frame is added
  O_value
  O_size
  Direct = 0

  // A quadruple.
  Q_opcode = 0
  Q_line
  Q_traceon; Q_traceoff; Q_dump  // its x, X and @
  Q_count                        // of operands
  Q_first
  Q_second = Q_first + O_size
  Q_third = Q_second + O_size
  Q_size = Q_third + O_size

  // The system's functions.
  Read_integer = -1; Read_float = -2; Read_line = -3
  Write_integer = -9; Write_float = -10; Write_string = -11
}

GLOBAL
{ // memory.b
  memory: ug; globalsize; sp; bp
  newmemory; fillunset; initialise; fetch; store; push; pop; movetop; signed

  // loader.b
  quads; quadcount; load; typeof; isfunction

  // machine.b
  run

  // system.b
  callsystem

  // diagnostics.b
  tracequad; tracestore; dump

  // decimal.b
  parsefloat; writefloat
}
