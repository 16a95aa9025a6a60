// Writing, appending to, updating, renaming and deleting a file.
GET "libhdr"

GLOBAL { console: ug }

LET put(stream, text) BE
{ selectoutput(stream)
  writes(text)
  selectoutput(console)
}

LET show(name) BE
{ LET stream = pathfindinput(name, 0)
  UNLESS stream DO { writef("no %s: %n*n", name, result2); RETURN }
  selectinput(stream)
  writef("%n bytes: ", sys(Sys_filesize, @stream!scb_fd))
  { LET ch = binrdch()
    IF ch = endstreamch BREAK
    wrch(ch < ' ' -> '^', ch)
  } REPEAT
  endread()
  writef(" %n*n", input())
}

LET start() = VALOF
{ LET stream = ?
  LET words = VEC 2
  console := output()
  stream := findoutput("one.tmp"); put(stream, "first*c*n"); endstream(stream); show("one.tmp")
  stream := findappend("one.tmp"); put(stream, "second"); endstream(stream); show("one.tmp")

  stream := findupdate("one.tmp")
  selectinput(stream); rdch(); put(stream, "IR"); writef("%c*n", rdch())
  appendstream(stream); put(stream, "!"); endstream(stream); show("one.tmp")

  writef("%n ", renamefile("one.tmp", "two.tmp")); show("one.tmp")
  selectoutput(findstream("two.tmp", id_outscb, 0))
  writewords((TABLE #x7FFF, 13, 3), 3); deplete(cos); endwrite(); selectoutput(console)
  selectinput(findinput("two.tmp"))
  writef("%n ", readwords(words, 2)); writef("%n %n ", words!0, words!1)
  writef("%n ", readwords(words, 2)); writef("%n*n", words!0); endread()
  writef("%n ", deletefile("two.tmp")); writef("%n*n", deletefile("two.tmp"))
  RESULTIS 0
}
