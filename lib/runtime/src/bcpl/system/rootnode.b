// The vector in which Cintcode keeps facts about the system. Fields that mean nothing here are 0.

SECTION "rootnode"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.rootnode" }

$<CLASSIC STATIC { rootnode = 0 } $>CLASSIC

MANIFEST { single_threaded = 1 }

LET initialise() BE
{ LET node = host_getvec(rtn_upb)
  UNLESS node DO host_fail("the heap has no room for rootnode", 0)
  FOR i = 0 TO rtn_upb DO node!i := 0
  node!rtn_memsize, node!rtn_gvecsize := host_enquire(ask_memory_words), globsize
  node!rtn_keyboard := host_standard(standard_input)
  node!rtn_screen := host_standard(standard_output)
  node!rtn_rootvar, node!rtn_pathvar := "BCPLROOT", "BCPLPATH"
  node!rtn_hdrsvar, node!rtn_scriptsvar := "BCPLHDRS", "BCPLSCRIPTS"
  node!rtn_hostaddsize, node!rtn_system := 64, single_threaded
  read_stamp(node + rtn_days, 0)
  rootnode := node
}
