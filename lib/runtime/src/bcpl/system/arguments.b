// The command line as a vector of strings, of which argv!0 names the program.

SECTION "arguments"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.arguments" }

$~CLASSIC STATIC { argc = 0; argv = 0; param = 0 } $>CLASSIC

LET initialise() BE
{ argc := host_enquire(ask_argument_count)
  argv := host_getvec(argc)
  UNLESS argv DO host_fail("the heap has no room for the program's arguments", 0)
  FOR i = 0 TO argc - 1 DO argv!i := host_argument(i)
  argv!argc := 0
  param := argc > 1 -> argv!1, ""
}
