// The sieve of Eratosthenes, in the lower-case BCPL of the early 1980s.
// Case does not matter in this dialect: Limit and limit are one name.

get "libhdr"

manifest $( Limit = 200; PerLine = 10 $)

let sieve(isprime) be
$( for n = 2 to limit do isprime!n := true
   for n = 2 to limit do
      if isprime!n do
      $( let multiple = 2 * n
         while multiple <= limit do
         $( isprime!multiple := false
            multiple := multiple + n
         $)
      $)
$)

let start() be
$( let isprime = vec limit
   let count = 0
   sieve(isprime)
   for n = 2 to limit do
      if isprime!n do
      $( writed(n, 4)
         count := count + 1
         if count rem perline = 0 do newline()
      $)
   writef("*n%n primes up to %n*n", count, limit)
$)
