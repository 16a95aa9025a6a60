// Loading code while running, which is not provided: all linking is done beforehand.

SECTION "no_loader"
GET "libhdr"
GET "host"

LET loadseg() BE unavailable("loadseg")
LET unloadseg() BE unavailable("unloadseg")
LET globin() BE unavailable("globin")
LET callseg() BE unavailable("callseg")
LET load() BE unavailable("load")
LET loadfort() BE unavailable("loadfort")
LET unload() BE unavailable("unload")
LET findlibrary() BE unavailable("findlibrary")
LET callifort() BE unavailable("callifort")
LET callrfort() BE unavailable("callrfort")
