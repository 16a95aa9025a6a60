// Matching a command line with a format such as "FROM/A,TO=AS/K,N/N,QUIET/S".
//
// The caller's vector gets one cell for each argument, which stays 0 until that argument is given.
// The strings and numbers that those cells point to follow in the same vector.

SECTION "rdargs"
GET "libhdr"
GET "host"

MANIFEST
{ most_arguments = 128; bad_arguments = 120

  // The qualifiers, and whether a prompt for a switch has been answered.
  required = 1; keyed = 2; switch = 4; numeric = 8; prompted = 16; answered = 32

  // The state of one call.
  call_keys = 0   // The format is keys%1 to keys%length.
  call_length
  call_count      // How many arguments it describes.
  call_qualifiers // A byte for each.
  call_values     // The caller's vector.
  call_free       // Its first unused word.
  call_last       // Its last word.
  call_source     // The stream that the caller had selected.
  call_upb = call_source
}

LET qualifier_bit(letter) = VALOF SWITCHON upper_case(letter) INTO
{ CASE 'A': RESULTIS required
  CASE 'K': RESULTIS keyed
  CASE 'S': RESULTIS switch
  CASE 'N': RESULTIS numeric
  CASE 'P': RESULTIS prompted
  DEFAULT:  RESULTIS 0
}

// Counts the arguments and collects their qualifiers. The result is FALSE for a bad format.
LET study_format(call) = VALOF
{ LET keys, qualifiers, number = call!call_keys, call!call_qualifiers, 0
  qualifiers%0 := 0
  FOR i = 1 TO call!call_length DO
  { IF keys%i = ',' DO
    { number := number + 1
      IF number = most_arguments RESULTIS FALSE
      qualifiers%number := 0
    }
    IF keys%i = '/' DO
    { LET bit = i < call!call_length -> qualifier_bit(keys%(i + 1)), 0
      qualifiers%number := qualifiers%number | bit
      IF bit = 0 | (qualifiers%number & (switch | numeric)) = (switch | numeric) RESULTIS FALSE
    }
  }
  call!call_count := number + 1
  RESULTIS TRUE
}

LET has(call, number, bits) = ((call!call_qualifiers)%number & bits) ~= 0

LET is_given(call, number) = (call!call_values)!number ~= 0 | has(call, number, answered)

// Reads an item into the unused words.
LET next_item(call) = read_item(call!call_free, call!call_last - call!call_free)

// Makes the item just read the value of an argument. The result is FALSE if it does not suit.
LET keep_item(call, number) = VALOF
{ LET item, words = call!call_free, 1
  TEST has(call, number, numeric)
  THEN { UNLESS string_to_number(item) RESULTIS FALSE
         !item := result2
       }
  ELSE words := item%0 / bytesperword + 1
  (call!call_values)!number := item
  call!call_free := item + words
  RESULTIS TRUE
}

LET take_positional(call) = VALOF
{ FOR number = 0 TO call!call_count - 1 DO
    UNLESS is_given(call, number) | has(call, number, keyed | switch) DO
      RESULTIS keep_item(call, number)
  RESULTIS FALSE
}

// Deals with what follows an argument's keyword.
LET take_keyed(call, number) = VALOF
{ LET kind = ?
  IF is_given(call, number) RESULTIS FALSE
  IF has(call, number, switch) DO
  { (call!call_values)!number := TRUE
    RESULTIS TRUE
  }
  kind := next_item(call)
  IF kind = item_equals DO kind := next_item(call)
  RESULTIS kind = item_plain | kind = item_quoted -> keep_item(call, number), FALSE
}

// Whether the item just read is a question mark that ends the line.
LET asks_for_help(call) = VALOF
{ UNLESS compare_strings(call!call_free, "?") = 0 RESULTIS FALSE
  IF rdch() = '*n' RESULTIS TRUE
  unrdch()
  RESULTIS FALSE
}

LET take_word(call) = VALOF
{ LET keys = call!call_keys
  LET number = find_key(keys, call!call_length, call!call_free)
  IF number >= 0 RESULTIS take_keyed(call, number)
  UNLESS asks_for_help(call) RESULTIS take_positional(call)
  FOR i = 1 TO call!call_length DO wrch(keys%i)
  writes(": ")
  cis := call!call_source
  RESULTIS TRUE
}

LET take_line(call) = VALOF SWITCHON next_item(call) INTO
{ CASE item_end: CASE item_newline: CASE item_semicolon: RESULTIS TRUE
  CASE item_plain:  UNLESS take_word(call) RESULTIS FALSE
                    ENDCASE
  CASE item_quoted: UNLESS take_positional(call) RESULTIS FALSE
                    ENDCASE
  DEFAULT:          RESULTIS FALSE
} REPEAT

// Discards the rest of the line, unless the character last read ended it.
LET skip_line() BE
{ LET ch = ?
  unrdch()
  ch := rdch() REPEATUNTIL ch = '*n' | ch = ';' | ch = endstreamch
}

LET write_keyword(call, number) BE
{ LET keys = call!call_keys
  FOR i = 1 TO call!call_length DO
  { IF number = 0 & (keys%i = ',' | keys%i = '=' | keys%i = '/') RETURN
    IF number = 0 & keys%i ~= '*n' DO wrch(keys%i)
    IF keys%i = ',' DO number := number - 1
  }
}

// Asks the user for an argument. An empty answer leaves it unset.
LET prompt(call, number) = VALOF
{ LET answer, kind = call!call_free, ?
  write_keyword(call, number)
  writes(has(call, number, switch) -> " (yes/no) > ", " > ")
  kind := next_item(call)
  IF kind = item_error | kind = item_equals RESULTIS FALSE
  UNLESS kind = item_plain | kind = item_quoted RESULTIS TRUE
  skip_line()
  UNLESS has(call, number, switch) RESULTIS keep_item(call, number)
  (call!call_values)!number := compare_strings(answer, "yes") = 0 | compare_strings(answer, "y") = 0
  (call!call_qualifiers)%number := (call!call_qualifiers)%number | answered
  RESULTIS TRUE
}

// Prompts for the missing arguments that allow it, and says whether all the required are there.
LET complete(call) = VALOF
{ LET with_user = cis = host_standard(standard_input) & cos = host_standard(standard_output)
  FOR number = 0 TO call!call_count - 1 DO
    IF with_user & has(call, number, prompted) & ~is_given(call, number) DO
      UNLESS prompt(call, number) DO
      { skip_line()
        RESULTIS FALSE
      }
  FOR number = 0 TO call!call_count - 1 DO
    IF has(call, number, required) & ~is_given(call, number) RESULTIS FALSE
  RESULTIS TRUE
}

LET read_arguments(keys, length, values, upb) = VALOF
{ LET call = VEC call_upb
  LET qualifiers = VEC most_arguments / bytesperword
  LET good = ?
  call!call_keys, call!call_length, call!call_qualifiers := keys, length, qualifiers
  call!call_values, call!call_last, call!call_source := values, values + upb, cis
  FOR i = 0 TO upb DO values!i := 0

  cis := argument_stream()
  good := study_format(call)
  TEST good & call!call_count <= upb + 1
  THEN { call!call_free := values + call!call_count
         good := take_line(call)
       }
  ELSE { good := FALSE
         rdch() // So that there is a character for skip_line to look back at.
       }
  UNLESS good DO skip_line()
  cis := call!call_source

  IF good DO good := complete(call)
  result2 := good -> 0, bad_arguments
  RESULTIS good -> call!call_free, 0
}

LET rdargs(keys, values, upb) = read_arguments(keys, keys%0, values, upb)

// For a format that is too long for one string.
LET rdargs2(first_keys, more_keys, values, upb) = VALOF
{ LET keys = VEC 2 * maxstrlength / bytesperword
  FOR i = 1 TO first_keys%0 DO keys%i := first_keys%i
  FOR i = 1 TO more_keys%0 DO keys%(first_keys%0 + i) := more_keys%i
  RESULTIS read_arguments(keys, first_keys%0 + more_keys%0, values, upb)
}
