// Comparing characters and strings, without regard to case.

SECTION "compare"
GET "libhdr"
GET "host"

LET compch(a, b) = upper_case(a) - upper_case(b)

// The difference of the first characters that differ, or else -1, 0 or 1 by length.
LET compare_strings(a, b) = VALOF
{ FOR i = 1 TO a%0 DO
  { IF i > b%0 RESULTIS 1
    UNLESS upper_case(a%i) = upper_case(b%i) RESULTIS upper_case(a%i) - upper_case(b%i)
  }
  RESULTIS a%0 < b%0 -> -1, 0
}

LET compstring(a, b) = compare_strings(a, b)
