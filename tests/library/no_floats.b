// words: 16 24 36
// status: 70
// stderr: floating point needs a word of 32 or 64 bits
GET "libhdr"

LET start() BE writef("before*n%5.2f", 1)
