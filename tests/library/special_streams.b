// The console by name, NIL:, and a RAM: stream read through its control block.
GET "libhdr"

LET start() = VALOF
{ LET console, ram, nil = output(), findoutput("RAM:"), findinoutput("NIL:")
  writef("%n %n %n*n", findoutput("**") = console, findinput("**") = input(), cos = console)
  writef("%n %n %s*n", console!scb_type, ram!scb_type, @ram!scb_name)
  selectoutput(nil); writes("lost*n")
  sawritef("%s*n", "past the selection"); sawrch('x'); sys(Sys_sawrch, '*n')
  cos := ram; writef("%n apples", 12); cos := console
  FOR i = 0 TO ram!scb_pos - 1 DO wrch((ram!scb_buf)%i)
  selectinput(nil); writef(" %n*n", rdch())
  settimeout(ram, 5, -1); settimeoutact(ram, -2)
  writef("%n %n*n", ram!scb_timeout, ram!scb_timeoutact)
  endstream(ram); endstream(nil); endstream(0)
  writef("%n %n*n", rootnode!rtn_screen = console, cli_standardoutput = console)
  RESULTIS 0
}
