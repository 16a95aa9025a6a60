// Jumps out of a procedure.

SECTION "jumps"
GET "libhdr"
GET "host"

LET level() = host_level()

LET longjump(frame, label) BE host_longjump(frame, label)
