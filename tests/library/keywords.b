// A word never matches across the commas and equals signs that divide keywords.
GET "libhdr"
LET start() BE writef("%n %n %n %n*n", findarg("X,Y,Z", "x,y"), findarg("TO=AS,Y", "to=as"),
                                       findarg("TO=AS,Y", "as"), findarg("X,Y/K,Z", "y"))
