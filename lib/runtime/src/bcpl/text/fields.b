// Writing in fields that are padded with zeros or on the right, and without a sign.

SECTION "fields"
GET "libhdr"
GET "host"

LET writez(n, width) BE write_decimal(n, width, '0', n < 0)

LET writet(string, width) BE
{ writes(string)
  FOR column = string%0 + 1 TO width DO wrch(' ')
}

LET writeu(n, width) BE TEST n >= 0
THEN writed(n, width)
ELSE { LET tens = (n >> 1) / 5
       writed(tens, width - 1)
       writed(n - tens * 10, 1)
     }
