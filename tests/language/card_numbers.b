GET "LIBHDR"                                                            DECK0010
LET START() BE                                                          DECK0020
$( LET N = 6                                                            DECK0030
   WRITEF("%N*N", N *                                                  7DECK0040
) $)                                                                    DECK0050
