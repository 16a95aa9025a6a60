// What the machine samples share: the command line, reading text, and messages.
// Each program's common.b names the sections of this folder that it needs.

GET "libhdr"

MANIFEST
{ Status_bad_input = 1
  Status_bad_usage = 2
  Status_trap = 3

  String_upb = 255 / bytesperword  // a vector with room for any string

  // What parseinteger leaves in result2.
  Number_ok = 0
  Number_missing
  Number_too_big

  Name_value = 0  // the cell of an interned name that is its user's; at first 0
  Name_link
  Name_text
}

EXTERNAL
{ // arguments.b
  takeflag; takevalue; takenumber; eachfile; onlyfile; require32bits

  // report.b
  report; quit; printable; obtain; allocate

  // text.b
  opentext; readtext; readplain; unreadtext; rewindtext

  // source.b
  sourcename; fromstdin; ch; line
  loadsource; advance; peek; atlineend; skipspaces; skipline
  readword; readletters; readdigits; readinteger; showch; parseinteger
  isdigit; isletter; isspace
  complain; badline; eachline; lastline; stopifbad

  // running.b
  programinput; inputname; usualsteps; steplimit; takerunoptions; runhelp; moresteps
  readinput; inputnumber; inputinteger

  // names.b
  intern

  // Each machine defines trap(format, a, b), which ends the run with a message
  // that says where the machine was.
  trap
}
