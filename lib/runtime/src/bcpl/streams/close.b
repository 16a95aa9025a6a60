// Closing streams. One that is closed is no longer selected.

SECTION "close"
GET "libhdr"
GET "host"

LET close(stream) BE IF stream DO
{ host_close(stream)
  IF cis = stream DO cis := 0
  IF cos = stream DO cos := 0
}

LET endstream(stream) BE close(stream)

LET endread() BE close(cis)

LET endwrite() BE close(cos)
