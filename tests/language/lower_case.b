// The lower-case dialect is the classic one, read without regard to case.
get "LIBHDR"

manifest $( Limit = 3 $)

let start() be
$(a let next = 0
    for i = 1 to LIMIT do $( Next := NEXT + I $)
    test next eq 6 then writef("%N %N*n", next, BYTESPERWORD ge 2) or writes("wrong*n")
$)A
