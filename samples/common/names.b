// A hash table that keeps one record for each spelling, so that names can be
// compared by address and can carry a value.

SECTION "names"

GET "common.h"

MANIFEST { Buckets = 8191 }

STATIC { buckets }

LET hash(string) = VALOF
{ LET sum = 0
  FOR i = 1 TO string%0 DO sum := (31 * sum + string%i) MOD Buckets
  RESULTIS sum
}

LET same(a, b) = VALOF
{ FOR i = 0 TO a%0 UNLESS a%i = b%i RESULTIS FALSE
  RESULTIS TRUE
}

LET intern(string) = VALOF
{ LET bucket, name = 0, 0
  UNLESS buckets DO buckets := allocate(Buckets - 1)
  bucket := @buckets!hash(string)
  name := !bucket
  WHILE name DO
  { IF same(string, @name!Name_text) RESULTIS name
    name := name!Name_link
  }
  name := allocate(Name_text + string%0 / bytesperword)
  copystring(string, @name!Name_text)
  name!Name_link := !bucket
  !bucket := name
  RESULTIS name
}
