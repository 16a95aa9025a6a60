// Copying and dividing strings.

SECTION "strings"
GET "libhdr"
GET "host"

LET copystring(source, target) BE FOR i = 0 TO source%0 DO target%i := source%i

// Copies to `part` the characters from string%index up to the separator. The result is the index
// after the separator, or 0 if the string ended first.
LET splitname(part, separator, string, index) = VALOF
{ part%0 := 0
  FOR i = index TO string%0 DO
  { IF string%i = separator RESULTIS i + 1
    part%0 := part%0 + 1
    part%(part%0) := string%i
  }
  RESULTIS 0
}
