// Choosing the streams that rdch and wrch use.

SECTION "select"
GET "libhdr"
GET "host"

LET selectinput(stream) BE cis := stream

LET selectoutput(stream) BE cos := stream

LET input() = cis

LET output() = cos
