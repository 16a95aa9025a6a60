// Writing a character beyond ASCII, in the encoding that the selected stream has been given.

SECTION "unicode"
GET "libhdr"
GET "host"

LET write_utf8(code) BE
{ // The first byte has 6 bits of the code less one for each byte that follows; those have 6 each.
  LET following = 1
  UNTIL (code >> 5 * following + 6) = 0 DO following := following + 1
  wrch((#xFF80 >> following | code >> 6 * following) & #xFF)
  FOR i = following - 1 TO 0 BY -1 DO wrch(#x80 | (code >> 6 * i) & #x3F)
}

// The code is a row and a column, as four decimal digits.
LET write_gb2312(code) BE
{ wrch(#xA0 + code / 100)
  wrch(#xA0 + code MOD 100)
}

LET codewrch(code) BE
  TEST code = UTF8 | code = GB2312 THEN cos!scb_encoding := code
  ELSE TEST 0 <= code < #x80 THEN wrch(code)
  ELSE TEST cos!scb_encoding = GB2312 THEN write_gb2312(code)
  ELSE write_utf8(code)
