// Ending lines and pages.

SECTION "newline"
GET "libhdr"
GET "host"

LET newline() BE wrch('*n')

LET newpage() BE wrch('*p')
