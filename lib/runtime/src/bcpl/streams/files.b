// Files by name, and the stream settings that nothing here acts on.

SECTION "files"
GET "libhdr"
GET "host"

// As on Cintcode, these two give 1 for success, and not TRUE.
LET deletefile(name) = -host_delete(name)

LET renamefile(old_name, new_name) = -host_rename(old_name, new_name)

// Time-outs are for network streams, so these only record them.
LET settimeoutact(stream, action) BE stream!scb_timeoutact := action

LET settimeout(stream, milliseconds, action) BE
  stream!scb_timeout, stream!scb_timeoutact := milliseconds, action
