// Dividing a command line into items.

SECTION "items"
GET "libhdr"
GET "host"

// The stream to take arguments from: the command line stands in for standard input until it has
// been read.
LET argument_stream() = VALOF
{ LET command_line, ch = host_standard(standard_command_line), ?
  UNLESS cis = host_standard(standard_input) RESULTIS cis
  ch := host_readbyte(command_line)
  host_unreadbyte(command_line)
  RESULTIS ch = endstreamch -> cis, command_line
}

// Adds a character to the string in v!0 to v!upb, if there is room.
LET append(v, upb, ch) = VALOF
{ IF upb < 0 | v%0 = maxstrlength | (v%0 + 1) / bytesperword > upb RESULTIS FALSE
  v%0 := v%0 + 1
  v%(v%0) := ch
  RESULTIS TRUE
}

LET read_quoted(v, upb) = VALOF
{ LET ch = rdch()
  IF ch = '"' RESULTIS upb < 0 -> item_error, item_quoted
  IF ch = '*n' | ch = endstreamch RESULTIS item_error
  IF ch = '**' DO
  { ch := rdch()
    IF upper_case(ch) = 'N' DO ch := '*n'
  }
  UNLESS append(v, upb, ch) RESULTIS item_error
} REPEAT

LET read_plain(v, upb, ch) = VALOF SWITCHON ch INTO
{ CASE ' ': CASE '*t': CASE '*n': CASE '*c': CASE ';': CASE '=':
    unrdch()
  CASE endstreamch:
    RESULTIS item_plain
  DEFAULT:
    UNLESS append(v, upb, ch) RESULTIS item_error
    ch := rdch()
} REPEAT

LET read_item(v, upb) = VALOF
{ LET ch = ?
  FOR i = 0 TO upb DO v!i := 0
  ch := rdch() REPEATWHILE ch = ' ' | ch = '*t' | ch = '*c'
  SWITCHON ch INTO
  { CASE endstreamch: RESULTIS item_end
    CASE '*n':        RESULTIS item_newline
    CASE ';':         RESULTIS item_semicolon
    CASE '=':         RESULTIS item_equals
    CASE '"':         RESULTIS read_quoted(v, upb)
    DEFAULT:          RESULTIS read_plain(v, upb, ch)
  }
}

LET rditem(v, upb) = VALOF
{ LET selected, kind = cis, ?
  IF host_enquire(ask_argument_count) > 1 DO cis := argument_stream()
  kind := read_item(v, upb)
  cis := selected
  RESULTIS kind
}
