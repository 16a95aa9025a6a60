// args: in.txt n=3 quiet
// The first rdargs reads the command line, and standard input is left for what follows.
GET "libhdr"

LET start() = VALOF
{ LET v = VEC 40
  rdargs("FROM,N/N,QUIET/S,NAME/P,SURE/S/P,MORE/P", v, 40)
  writef("*n%s %n %n %s %n %n*n", v!0, !(v!1), v!2, v!3, v!4, v!5)
  rdargs("FROM,N/N", v, 40)
  writef("*n%s %n*n", v!0, !(v!1))
  writef("%n %s %s %s %n*n", argc, argv!1, argv!3, param, argv!4)
  RESULTIS 0
}
