// Arithmetic to many places. A program begins:
//
//   GET "libhdr"
//   MANIFEST { ArithGlobs = 350; numupb = 2 + 25 }
//   GET "arith.h"
//   GET "arith.b"
//
// A number is a vector, which is always passed with its upper bound, shown here as u. n!0 is TRUE if
// it is negative. n!2 onwards are the digits, in base 10000, of a fraction; that is multiplied by
// 10000 to the power n!1. In standard form n!2 is not 0, unless every word is. Results are in that
// form and rounded, and are good up to the bound numupb. A routine gives FALSE if it cannot be done.

// This tells sdl.h to leave out its routines on vectors, four of which have our names.
$$ARITH_NAMES := TRUE

GLOBAL
{ str2num: ArithGlobs  // (string, n, u); an exponent, as in "-1.5E2", is a power of 10000
  setzero      // (n, u)
  settok       // (k, n, u), where k has at most four digits
  copy         // (from, u, to, u)
  copyu        // (from, u, to, u) without the sign
  addcarry     // (n, p) adds 1 to the digit n!p
  roundnum     // unused
  standardize  // (n, u)
  addu         // (a, u, b, u, result, u) without their signs
  add          // (a, u, b, u, result, u)
  subu         // (a, u, b, u, result, u) without their signs
  sub          // (a, u, b, u, result, u)
  neg          // (n, u)
  mul          // (a, u, b, u, result, u)
  mulbyk       // (k, n, u)
  inv          // (n, u, result, u)
  div          // (a, u, b, u, result, u)
  divbyk       // (k, n, u)
  exptok       // (k, n, u, result, u) raises n to a power that is not negative
  sqrt         // (n, u, result, u)

  // Here v and w are vectors of three numbers.
  inprod     // (v, u, w, u, number, u)
  crossprod  // (v, u, w, u, vector, u)
  radius     // (v, u, number, u) finds its length
  normalize  // (v, u) scales it to length 1

  iszero       // (n, u)
  numcmpu      // (a, u, b, u) without their signs
  numcmp       // (a, u, b, u) gives -1, 0 or 1 as a is less, the same or more
  integerpart  // (n, u), which is at most 100000000 either way
  roundtoint   // (n, u) rounds it, and gives the first eight decimal places that it had
  prnum        // (n, u) writes it on a line
  checknum     // (n, u) aborts unless it is in standard form
}
