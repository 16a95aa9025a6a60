// The sections of one file share the global vector, and nothing else.
SECTION "first"
GET "libhdr"
GLOBAL { greet: ug }
LET name() = "first"
LET start() = VALOF { writef("%s ", name()); greet(); RESULTIS 0 }
.
SECTION "second"
GET "libhdr"
GLOBAL { greet: ug }
LET name() = "second"
LET greet() BE writef("%s*n", name())
