// flags: -D Loud
// A tag from the command line is set at the start of every section.
$$Loud
.
GET "libhdr"

LET start() BE
{ $<Loud writes("LOUD*n") $>Loud
  $~Loud writes("quiet*n") $>Loud
}
