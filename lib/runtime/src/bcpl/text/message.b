// The text of writef's numbered messages. A program that has some replaces this.

SECTION "message"
GET "libhdr"
GET "host"

LET get_text(number, text, upb) = VALOF
{ LET placeholder = "<mess:%-%n>"
  FOR i = 0 TO placeholder%0 DO text%i := placeholder%i
  RESULTIS text
}
