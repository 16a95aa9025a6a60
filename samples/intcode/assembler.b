// The assembler. A reference to a label is noted, and filled in when its segment
// ends, at a Z or at the end of the file.
//
// It also counts the words that the same text would take on a 16-bit machine,
// where an instruction has 9 bits of address, a label always needs a second
// word, and a word holds two characters.

SECTION "assembler"

GET "intcode.h"

MANIFEST
{ Most_labels = 100_000
  Most_16_bit_address = 511

  // A reference to a label.
  R_label = 0; R_address; R_bits; R_shift; R_line; R_next
}

STATIC
{ labels       // the address of each label
  segments     // and the segment that set it
  segment = 1
  references   // of this segment, as a list, oldest first
  lastreference
  characters   // how many have been packed since the last word of any other kind
  instructions; long16; labelled16; data16
}

// A slash joins the next line to this one, even in the middle of a number.
LET skipjoins() BE WHILE ch = '/' DO skipline() <> advance()

LET next() = VALOF
{ advance()
  skipjoins()
  RESULTIS ch
}

LET accept(letter) = VALOF
{ UNLESS capitalch(ch) = letter RESULTIS FALSE
  next()
  RESULTIS TRUE
}

LET readlabel() = readinteger("a label's number", 0, Most_labels, next)

// Reads a label. The word at `address` is to be `bits`, with the label shifted above them.
LET refer(address, bits, shift) BE
{ LET label = readlabel()
  LET reference = allocate(R_next)
  setvec(reference, R_next, label, address, bits, shift, line)
  TEST references THEN lastreference!R_next := reference ELSE references := reference
  lastreference := reference
}

LET endsegment() BE
{ WHILE references DO
  { LET reference = references
    LET label = reference!R_label
    TEST segments!label = segment
    THEN store!(reference!R_address) := reference!R_bits | labels!label << reference!R_shift
    ELSE complain(reference!R_line, "label %n is not set in this segment", label)
    references := reference!R_next
    freevec(reference)
  }
  segment +:= 1
}

LET setlabel() BE
{ LET label = readlabel()
  IF segments!label = segment DO badline("label %n is already set in this segment", label)
  labels!label, segments!label := codetop, segment
}

LET readinstruction(function) BE
{ LET bits = function
  IF accept('I') DO bits |:= Indirect_bit
  IF accept('P') DO bits |:= P_bit
  IF accept('G') DO bits |:= G_bit
  instructions +:= 1
  TEST accept('L')
  THEN { deposit(0)
         refer(codetop - 1, bits, Address_shift)
         labelled16 +:= 1
       }
  ELSE { LET address = readinteger("an address", minint, maxint, next)
         depositinstruction(bits, address)
         UNLESS 0 <= address <= Most_16_bit_address DO long16 +:= 1
       }
}

LET readdata() BE
{ TEST accept('L')
  THEN deposit(0) <> refer(codetop - 1, 0, 0)
  ELSE deposit(readinteger("a value", minint, maxint, next))
  data16 +:= 1
}

LET readcharacter() BE
{ LET code = readinteger("a character's code", 0, 255, next)
  IF characters MOD 4 = 0 DO deposit(0)
  IF characters MOD 2 = 0 DO data16 +:= 1
  (@store!(codetop - 1))%(characters MOD 4) := code
  characters +:= 1
}

// Of two settings of one global, the later holds.
LET readglobal() BE
{ LET address = Global_base + readinteger("a global's number", 0, Most_globals - 1, next)
  UNLESS accept('L') DO badline("expected the L of G<global>L<label>, found %s", showch())
  refer(address, 0, 0)
}

LET readstatement() BE
{ IF accept('C') DO readcharacter() <> RETURN
  IF accept('G') DO readglobal() <> RETURN
  characters := 0
  IF isdigit(ch) DO setlabel() <> RETURN
  IF accept('D') DO readdata() <> RETURN
  IF accept('Z') DO endsegment() <> RETURN
  FOR function = F_load TO F_execute IF accept("LSAJTFKX"%(function + 1)) DO
    readinstruction(function) <> RETURN
  badline("expected an instruction, found %s", showch())
}

LET readline() BE
{ skipjoins()
  UNTIL atlineend() TEST isspace(ch) | ch = '$' THEN next() ELSE readstatement()
}

LET assemble() BE
{ UNLESS labels DO labels, segments := allocate(Most_labels), allocate(Most_labels)
  characters := 0
  eachline(readline)
  endsegment()
}

LET writesizes() BE
{ writef("%i7 instructions*n", instructions)
  writef("%i7 second words for labels*n", labelled16)
  writef("%i7 second words for other addresses*n", long16)
  writef("%i7 words of data*n", data16)
  writef("%i7 words at 16 bits*n", instructions + labelled16 + long16 + data16)
}
