GET "libhdr"
MANIFEST { size = 3; FLT half = 0.5 }
GLOBAL { FLT total: ug }
STATIC { FLT scale = 2.0 }
LET grow(FLT x) = VALOF
{ MANIFEST { size = -7 }
  LET FLT y = x * scale
  total := total + y
  RESULTIS bytesperword
}
LET start() BE
{ total := half
  FOR i = 1 TO size DO grow(1.5)
}
