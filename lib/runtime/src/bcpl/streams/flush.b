// Sending out what is waiting in a buffer.

SECTION "flush"
GET "libhdr"
GET "host"

LET deplete(stream) = host_flush(stream)

LET flush() = host_flush(cos)
