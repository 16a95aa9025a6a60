// Writing a whole word, as the 370's library does.

SECTION "whole_words"
GET "libhdr"
GET "host"

LET writeo(n) BE writeoct(n, (bitsperword + 2) / 3)

LET writex(n) BE writehex(n, (bitsperword + 3) / 4)

// The 370 writes a procedure by its name, which a program here cannot find.
LET writearg(n) BE writed(n, 11)
