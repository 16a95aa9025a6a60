// Formatted output.
//
// A directive is a percent sign, perhaps a width and a count of places (%8.2d), and a letter. A
// letter that needs a width and has none before it takes it from the one character after it (%i5).

SECTION "writef"
GET "libhdr"
GET "host"

MANIFEST { no_width = -1; message_upb = 256 / bytesperword }

// The value of a width character: 0 to 9, then A for 10 and so on.
LET width_of(ch) = ch <= '9' -> ch - '0', upper_case(ch) - 'A' + 10

// Writes n / 10^places, with that many digits after the point.
LET write_scaled(n, width, places) BE
{ LET unit = 1
  FOR i = 1 TO places DO unit := unit * 10
  write_decimal(n / unit, width - places - 1, ' ', n < 0)
  wrch('.')
  writez(ABS (n MOD unit), places)
}

// Deals with what follows the %p that ends at format%i, and returns the last index that it used.
LET write_plural(format, i, plural) = VALOF
{ IF i = format%0 RESULTIS i
  i := i + 1
  UNLESS format%i = '\' DO
  { IF plural DO wrch(format%i)
    RESULTIS i
  }
  FOR form = 1 TO 2 DO WHILE i < format%0 DO
  { i := i + 1
    IF format%i = '\' BREAK
    IF plural = (form = 2) DO wrch(format%i)
  }
  RESULTIS i
}

// Writes the format with the arguments from !values on, and returns the address of the first that
// it did not use.
LET expand(format, values) = VALOF
{ LET i, length = 0, ?
  $~CLASSIC
  UNLESS bitsperword < 32 -> format, format + maxint < string_limit DO
    format := checked_string(format, "##Bad format##")
  $>CLASSIC
  length := format%0

  WHILE i < length DO
  { LET width, places, value = no_width, 0, ?
    i := i + 1
    UNLESS format%i = '%' DO { wrch(format%i); LOOP }

    i := i + 1
    IF i <= length & '0' <= format%i <= '9' DO
    { width := 0
      WHILE i <= length & '0' <= format%i <= '9' DO width, i := width * 10 + format%i - '0', i + 1
      IF i <= length & format%i = '.' DO
      { i := i + 1
        WHILE i <= length & '0' <= format%i <= '9' DO
          places, i := places * 10 + format%i - '0', i + 1
      }
    }
    IF i > length BREAK

    value, values := !values, values + 1
    SWITCHON format%i INTO
    { CASE 'c': CASE 'C': wrch(value); LOOP
      CASE 's': CASE 'S': writes(value); LOOP
      CASE 'n': CASE 'N': $<CLASSIC writed(value, 0) $>CLASSIC $~CLASSIC writen(value) $>CLASSIC
                          LOOP
      CASE '#':           codewrch(value); LOOP
      CASE 'p': CASE 'P': i := write_plural(format, i, value ~= 1); LOOP
      CASE 'm': CASE 'M': values := expand_message(value, values); LOOP
      CASE 'e': CASE 'E': writee(value, width, places); LOOP
      CASE 'f': CASE 'F': TEST width = no_width
                          THEN values := expand(value, values)
                          ELSE writeflt(value, width, places)
                          LOOP
      CASE '+': CASE '$': LOOP
      CASE '-':           values := values - 2; LOOP

      CASE 'd': CASE 'D': UNLESS width = no_width DO { write_scaled(value, width, places); LOOP }
      CASE 'i': CASE 'I': CASE 'u': CASE 'U': CASE 'z': CASE 'Z': CASE 't': CASE 'T':
      CASE 'b': CASE 'B': CASE 'o': CASE 'O': CASE 'x': CASE 'X':
      { LET letter = format%i
        IF width = no_width & i < length DO
        { i := i + 1
          width := width_of(format%i)
        }
        write_field(letter, value, width)
        LOOP
      }

      DEFAULT: wrch(format%i)
               values := values - 1
    }
  }
  RESULTIS values
}

AND write_field(letter, value, width) BE SWITCHON letter INTO
{ DEFAULT:            writed(value, width); ENDCASE
  CASE 'u': CASE 'U': writeu(value, width); ENDCASE
  CASE 'z': CASE 'Z': writez(value, width); ENDCASE
  CASE 't': CASE 'T': writet(value, width); ENDCASE
  CASE 'b': CASE 'B': writebin(value, width); ENDCASE
  CASE 'o': CASE 'O': writeoct(value, width); ENDCASE
  CASE 'x': CASE 'X': writehex(value, width); ENDCASE
}

AND expand_message(number, values) = VALOF
{ LET text = VEC message_upb
  RESULTIS expand(get_text(number, text, message_upb) -> text, "<<mess:%-%n>>", values)
}

// The parameters are declared only so that the arguments have cells of their own.
LET writef(format, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z) BE
{ LET kept = result2
  expand(format, @a)
  result2 := kept
}
