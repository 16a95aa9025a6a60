// args: 21
// Under the classic numbering the modern routines are externals, which a program's names hide.
get "libhdr"

global $( cos: firstfreeglobal $)

let note(text) be writef("note: %s*n", text)

let start() be
$( let v = vec 20
   cos := 7
   selectinput(findinput("SYSIN")); selectoutput(findoutput("SYSPRINT"))
   rdargs("N/N", v, 20)
   note("mine")
   writef("%z4 %t3| %n %n %c*n", muldiv(!(v!0), 1000, 500), "a", compstring("a", "A"), cos, rdch())
   setseed(1); randno(5)
   writef("%x4 %n*n", randseed, maxvec() > 100)
$)
