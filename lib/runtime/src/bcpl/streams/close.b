// Closing streams. One that is closed is no longer selected.

SECTION "close"
GET "libhdr"
GET "host"

LET close_stream(stream) BE IF stream DO
{ host_close(stream)
  IF cis = stream DO cis := 0
  IF cos = stream DO cos := 0
}

LET endstream(stream) BE close_stream(stream)

LET endread() BE close_stream(cis)

LET endwrite() BE close_stream(cos)
