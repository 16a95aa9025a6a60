// flags: -w 16
GET "libhdr"

LET start() BE writen(FIX (1.5 #* 2.0) + 70000)
