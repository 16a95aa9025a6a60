// The variables of other systems that nothing here sets. They are 0 until a program assigns them.

SECTION "idle_variables"
GET "libhdr"
GET "host"

STATIC { returncode = 0; savearea = 0; cli_interactive = 0; cli_background = 0 }

$<CLASSIC
STATIC
{ tempval = 0; current_language = 0; srchwk = 0; tcb = 0; taskid = 0; consoletask = 0
  cli_currentoutput = 0; cli_commanddir = 0; cli_tallyflag = 0; cli_init = 0; cli_data = 0
  cli_module = 0
}
$>CLASSIC
