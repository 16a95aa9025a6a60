GET "libhdr"
LET start() BE
{ LET x, y = 1, 2
  x := 0xFF
  writen(0b101)
  x := x > y ? x : y
  writen(x ? 1 : 2)
  print("a")
  printf("%n*n", x)
  writes("say \"hi\"\t*n")
  WHILE x DO { IF y CONTINUE; y := 1 }
  IF x > 0 OR y > 0 DO x := 1
  if x = 1 then writes("a")
  for i = 1 to 3 do { writen(i) }
  x++
  y := 5
}
