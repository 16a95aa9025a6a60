// The four text files and their standard procedures, each of which finds its file's
// address on top of the stack.
//
// Pascal shows a file's next character in its buffer variable. That is filled only
// when the program looks, so that one which talks to a terminal never waits too soon.

SECTION "files"

GET "p4.h"

MANIFEST
{ Buffer_bytes = 256

  // A file that is read.
  F_text = 0  // or 0 for the rest of the p-code's own file
  F_next      // the next character, or Unread
  F_moved     // whether the buffer variable is out of date
  F_at        // where the next character is among the bytes
  F_count
  F_bytes
  F_upb = F_bytes + Buffer_bytes / bytesperword

  Unread = -2

  // The original lets a read at the end of a file pass, and many programs make one or
  // two. A program that keeps on is in a loop.
  Most_late_reads = 100
}

STATIC
{ inputfile; prdfile; prdname
  file  // the one that is being read
  outputstream; prrstream; prrname
  latereads
}

LET nameof(address) = address = Input_file -> "input", address = Output_file -> "output",
                      address = Prd_file -> "prd", "prr"

LET newfile(text, moved) = VALOF
{ LET record = allocate(F_upb)
  record!F_text, record!F_next, record!F_moved := text, Unread, moved
  RESULTIS record
}

// Where a name starts, after any "./".
LET namestart(name) = name%0 > 2 & name%1 = '.' & name%2 = '/' -> 2, 0

// The compiler calls its p-code prr too, so this slip is an easy one.
LET protect(name) BE IF name DO
{ LET a, b = namestart(name), namestart(prrname)
  UNLESS name%0 - a = prrname%0 - b RETURN
  FOR i = 1 TO name%0 - a UNLESS name%(a + i) = prrname%(b + i) RETURN
  quit(Status_bad_usage, "writing prr would overwrite the input %s; see --prr", printable(name))
}

LET createprr() BE
{ protect(sourcename)
  protect(prdname)
  protect(inputname)
  prrstream := findoutput(compstring(prrname, "-") = 0 -> "**", prrname)
  UNLESS prrstream DO quit(Status_bad_input, "cannot write %s", printable(prrname))
}

LET openfiles(prd, prr) BE
{ LET stream = prd -> findinput(prd), 0
  IF prd & stream = 0 DO quit(Status_bad_input, "cannot read %s", printable(prd))
  prdfile := newfile(prd -> opentext(stream), 0, TRUE)
  // As in the original, input^ is a blank until the first read.
  inputfile := newfile(programinput, FALSE)
  setinteger(store + Cell * Input_file, ' ')
  outputstream := output()
  prdname, prrname := prd, prr -> prr, "prr"
  IF prr DO createprr()
}

LET closefiles() BE IF prrstream DO endstream(prrstream)

LET misuse(address, verb) BE
  TEST Input_file <= address <= Prr_file
  THEN trap("the program %s the file %s", verb, nameof(address))
  ELSE trap("only input, output, prd and prr are files")

LET writeto(address) BE
  TEST address = Output_file THEN selectoutput(outputstream)
  ELSE { UNLESS address = Prr_file DO misuse(address, "writes to")
         UNLESS prrstream DO createprr()
         selectoutput(prrstream)
       }

// Reads no further than the end of a line.
LET refill() BE
{ LET text, bytes = file!F_text, @file!F_bytes
  LET count = text -> readplain(text, bytes, 0, Buffer_bytes, ' '), 0
  file!F_at, file!F_count := 0, count
  TEST count > 0 THEN file!F_next := bytes%0
  ELSE TEST text THEN file!F_next := readtext(text)
  ELSE file!F_next := ch <> advance()
}

// Selects a file, and gives its next character without passing it.
LET readfrom(address) = VALOF
{ UNLESS address = Input_file | address = Prd_file DO misuse(address, "reads")
  file := address = Input_file -> inputfile, prdfile
  IF file!F_next = Unread DO refill()
  RESULTIS file!F_next
}

// Passes the next character, which has been looked at.
LET skip() BE UNLESS file!F_next = endstreamch DO
{ LET at = file!F_at + 1
  file!F_at, file!F_moved := at, TRUE
  file!F_next := at < file!F_count -> (@file!F_bytes)%at, Unread
}

LET following() = VALOF
{ skip()
  IF file!F_next = Unread DO refill()
  RESULTIS file!F_next
}

LET endsline(c) = c = '*n' | c = endstreamch

LET visible(c) = endsline(c) -> ' ', c

// Called before the program reads the cell at `address`.
LET fillbuffer(address) BE IF address = Input_file | address = Prd_file DO
{ LET looked = address = Input_file -> inputfile, prdfile
  IF looked!F_moved DO setinteger(store + Cell * address, visible(readfrom(address)))
  looked!F_moved := FALSE
}

LET readlate(address) BE
{ LET message = "the program reads beyond the end of %s"
  latereads +:= 1
  IF latereads = 1 DO report("warning", sourcename, current!I_line, message, nameof(address))
  IF latereads = Most_late_reads DO trap(message, nameof(address))
}

LET endoffile(f, y, q, z) BE setinteger(z, readfrom(f!Low) = endstreamch & 1)

LET endofline(f, y, q, z) BE setinteger(z, endsline(readfrom(f!Low)) & 1)

LET getnext(f) BE
{ IF readfrom(f!Low) = endstreamch DO readlate(f!Low)
  skip()
}

LET readline(f) BE
{ LET c = readfrom(f!Low)
  UNTIL endsline(c) DO c := following()
  skip()
}

LET readcharacter(variable, f) BE
{ LET c = readfrom(f!Low)
  IF c = endstreamch DO readlate(f!Low)
  setinteger(destination(variable!Low, 1), visible(c))
  skip()
}

// At the end of the file the variable keeps its value.
LET readnumber(variable, f, parse) BE
{ LET name = nameof(f!Low)
  LET c = readfrom(f!Low)
  WHILE isspace(c) | c = '*n' DO c := following()
  IF c = endstreamch DO readlate(f!Low) <> RETURN
  parse(c, following, destination(variable!Low, 1))
  IF result2 = Number_missing DO trap("the program reads a number, but %s has other text", name)
  IF result2 = Number_too_big DO trap("a number in %s is too big", name)
}

LET readlong(variable, f) BE readnumber(variable, f, parselong)

LET readreal(variable, f) BE readnumber(variable, f, parsereal)

LET put(f) BE
{ writeto(f!Low)
  wrch(source(f!Low, 1)!Low & 255)
}

LET writeline(f) BE
{ writeto(f!Low)
  wrch('*n')
}

LET pad(count) BE FOR i = 1 TO count DO wrch(' ')

// After the width comes the file. A negative width puts the spaces on the right.
LET writefield(text, width) BE
{ writeto(width!Cell)
  IF !width > 0 DO pad(!width - text%0)
  FOR i = 1 TO text%0 DO wrch(text%i)
  IF !width < 0 DO pad(-!width - text%0)
}

LET writecharacter(x, width) BE
{ LET text = "?"
  text%1 := x!Low
  writefield(text, width)
}

LET writeinteger(x, width) BE writefield(integertext(x), width)

LET writefloating(x, width) BE
{ writeto(width!Cell)
  writereal(x, !width)
}

// The operands are an address, a width, a length and the file. A narrow field cuts the string.
LET writestring(x) BE
{ LET width, length = x!Cell, x!(2 * Cell)
  LET characters = source(x!Low, length < 0 -> 0, length)
  writeto(x!(3 * Cell))
  IF width > length DO pad(width - length)
  FOR i = 0 TO (width < length -> width, length) - 1 DO wrch(characters!(Cell * i) & 255)
}

LET definefileprocedures() BE
{ defineroutine("eof", endoffile, 1, 1)
  standard(defineroutine("eln", endofline, 1, 1))
  standard(defineroutine("get", getnext, 1, 0))
  standard(defineroutine("rln", readline, 1, 0))
  standard(defineroutine("rdc", readcharacter, 2, 0))
  standard(defineroutine("rdi", readlong, 2, 0))
  standard(defineroutine("rdr", readreal, 2, 0))
  standard(defineroutine("put", put, 1, 0))
  standard(defineroutine("wln", writeline, 1, 0))
  standard(defineinplace("wrc", writecharacter, 3, 0))
  standard(defineinplace("wri", writeinteger, 3, 0))
  standard(defineinplace("wrr", writefloating, 3, 0))
  standard(defineinplace("wrs", writestring, 4, 0))
}
