// The 370's block files, which are not provided: a file here does not know its block size.

SECTION "no_block_files"
GET "libhdr"
GET "host"

LET blocksize() BE unavailable("blocksize")
LET createblockfile() BE unavailable("createblockfile")
LET openblockfile() BE unavailable("openblockfile")
LET updateblockfile() BE unavailable("updateblockfile")
LET closeblockfile() BE unavailable("closeblockfile")
LET scanblockfile() BE unavailable("scanblockfile")
LET readblock() BE unavailable("readblock")
LET writeblock() BE unavailable("writeblock")
LET wrnextblock() BE unavailable("wrnextblock")
