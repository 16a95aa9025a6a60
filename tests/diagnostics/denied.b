// flags: --deny-warnings --allow extra-argument,format --message-format short
GET "libhdr"
LET start() BE
{ writef("%d*n", TABLE 10_000_000_000, 20_000_000_000)
  newline(1)
}
