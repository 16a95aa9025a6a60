// Characters and strings without regard to case.

SECTION "letter_case"
GET "libhdr"
GET "host"

LET upper_case(ch) = 'a' <= ch <= 'z' -> ch - 'a' + 'A', ch

LET capitalch(ch) = upper_case(ch)
