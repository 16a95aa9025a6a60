get "libhdr"

let start() be
$( let count = 0
   count := cuont + 1
   test count = 1 then newline()
$)
