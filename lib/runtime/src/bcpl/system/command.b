// The variables that a command interpreter would have set before it ran the program.

SECTION "command"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.command" }

$<CLASSIC
STATIC
{ currentdir = 0; cli_standardinput = 0; cli_standardoutput = 0; cli_currentinput = 0
  cli_commandname = 0; cli_commandfile = 0; cli_prompt = 0; cli_returncode = 0; cli_result2 = 0
  cli_status = 0; cli_preloadlist = 0; cli_faillevel = 0; cli_defaultstack = 0
}
$>CLASSIC

LET initialise() BE
{ currentdir := 0
  cli_standardinput := host_standard(standard_input)
  cli_standardoutput := host_standard(standard_output)
  cli_currentinput := cli_standardinput
  cli_commandname, cli_commandfile := host_argument(0), ""
  cli_prompt := host_getvec(maxstrlength / bytesperword)
  cli_returncode, cli_result2, cli_status, cli_preloadlist := 0, 0, 0, 0
  cli_faillevel, cli_defaultstack := cli_initialfaillevel, cli_initialstack
}
