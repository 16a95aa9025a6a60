// Services of other systems that are not provided.

SECTION "no_services"
GET "libhdr"
GET "host"

LET backtrace() BE unavailable("backtrace")
LET mapstore() BE unavailable("mapstore")
LET sysabort() BE unavailable("sysabort")
LET initio() BE unavailable("initio")
LET getremipaddr() BE unavailable("getremipaddr")
LET string_to_dat() BE unavailable("string_to_dat")
LET deleteself() BE unavailable("deleteself")
LET copyobj() BE unavailable("copyobj")
LET locatedir() BE unavailable("locatedir")
LET locateobj() BE unavailable("locateobj")
LET createdir() BE unavailable("createdir")
LET findobj() BE unavailable("findobj")
LET errormessage() BE unavailable("errormessage")
LET userpostmortem() BE unavailable("userpostmortem")
LET filesys() BE unavailable("filesys")
LET opsys() BE unavailable("opsys")
LET get_index_record() BE unavailable("get_index_record")
LET put_index_record() BE unavailable("put_index_record")
