// Tags choose what is compiled.
GET "libhdr"

$$Fast
$$Twice $$Twice

LET start() = VALOF
{ $<Fast writes("fast ") $>Fast
  $~Fast writes("slow ") $>Fast
  $<Twice this is not { BCPL $$Fast $>Twice
  $~Twice $<Fast writes("nested ") $>Fast $>Twice
  writef("%n*n", 1 $<Fast + 1 $>Fast $<Never + 10 $>Never)
  RESULTIS 0
}
