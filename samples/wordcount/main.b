// Counts how often each word of the input occurs. It has two sections, which
// can be compiled one at a time:
//
//   bcplc -c main.b tree.b
//   bcode-link main.bo tree.bo -o wordcount.bimg
//   bcode-run wordcount.bimg < main.in
//
// with: tree.b

SECTION "main"

GET "libhdr"
GET "wordcount.h"

MANIFEST { longest = 255 }

LET allocate(upb) = VALOF
{ LET v = getvec(upb)
  UNLESS v DO
  { writes("There are too many words*n")
    stop(1)
  }
  RESULTIS v
}

LET showword(word, count) BE writef("%i4 %s*n", count, word)

LET lowercase(ch) = 'A' <= ch <= 'Z' -> ch - 'A' + 'a', ch

LET isletter(ch) = 'a' <= ch <= 'z'

// Reads the next run of letters into `word`, and says whether there was one.
LET readword(word) = VALOF
{ LET ch, length = 0, 0
  ch := lowercase(rdch()) REPEATUNTIL isletter(ch) | ch = endstreamch
  WHILE isletter(ch) DO
  { IF length < longest DO
    { length := length + 1
      word%length := ch
    }
    ch := lowercase(rdch())
  }
  word%0 := length
  RESULTIS length > 0
}

LET start() = VALOF
{ LET word = VEC longest / bytesperword
  WHILE readword(word) DO tally(word)
  listwords()
  writef("%n different words*n", wordcount)
  RESULTIS 0
}
