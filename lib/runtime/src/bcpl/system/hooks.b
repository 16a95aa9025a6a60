// What a program may ask of the command interpreter that runs it, when there is none.

SECTION "hooks"
GET "libhdr"
GET "host"

// Ctrl-C ends the program, so it never sees the flag set.
LET intflag() = FALSE

LET testflags(flags) = FALSE

LET clihook(argument) = start(argument)
