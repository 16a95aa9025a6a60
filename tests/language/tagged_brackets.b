// A tagged closing bracket also closes the sections inside its own.
GET "LIBHDR"

LET START() BE
$(1 FOR I = 1 TO 2 DO
    $(OUTER FOR J = 1 TO 2 DO
            $( WRITEN(I*10 + J)
               IF J = 2 THEN $(2 WRCH(';')
    $)OUTER
    $( NEWLINE()
$)1
