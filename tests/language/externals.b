// A definition in the scope of an EXTERNAL is an entry, and any other use is a reference.
GET "libhdr"
EXTERNAL { square; calls : "square.calls" }

LET start() BE
{ writef("%n ", square(square(3)))
  calls := calls * 10
  writef("%n %n*n", square(2), !@calls)
}
.
EXTERNAL { square; count : "square.calls" }
STATIC { count = 0 }
LET square(n) = VALOF { count := count + 1; RESULTIS n * n }
