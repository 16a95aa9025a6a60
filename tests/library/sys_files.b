// The file operations of sys.
GET "libhdr"

LET start() = VALOF
{ LET file = VEC 1
  LET buffer = VEC 10
  writef("%n ", sys(Sys_openwrite, "sys.tmp", file))
  writef("%n ", sys(Sys_write, file, "abcde", 6)); writef("%n*n", sys(Sys_close, file))
  sys(Sys_openappend, "sys.tmp", file); sys(Sys_write, file, "x", 2); sys(Sys_close, file)
  sys(Sys_openreadwrite, "sys.tmp", file)
  writef("%n ", sys(Sys_seek, file, 2))
  writef("%n ", sys(Sys_tell, file)); writef("%n*n", sys(Sys_filesize, file)); sys(Sys_close, file)
  writef("%n ", sys(Sys_renamefile, "sys.tmp", "moved.tmp"))
  writef("%n ", sys(Sys_openread, "sys.tmp", 0, file)); sys(Sys_openread, "moved.tmp", 0, file)
  writef("%n ", sys(Sys_read, file, buffer, 20)); writef("%s*n", buffer); sys(Sys_close, file)
  writef("%n ", sys(Sys_filemodtime, "moved.tmp", buffer)); writef("%n ", buffer!0 > 19000)
  writef("%n*n", sys(Sys_deletefile, "moved.tmp"))
  sys(Sys_quit, 0)
  RESULTIS 1
}
