// Giving up, and complaining.

SECTION "abort"
GET "libhdr"
GET "host"

LET abort(code) BE TEST code = 0 THEN host_stop(0) ELSE host_fail("abort(%n) was called", code)
