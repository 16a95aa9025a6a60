// status: 70
// stderr: sys(Sys_shellcom) is not available
GET "libhdr"

LET start() BE
{ LET command = "true"
  writes("before*n")
  sys(Sys_shellcom, command)
  writes("after*n")
}
