LET start() BE writef("hello*n")
