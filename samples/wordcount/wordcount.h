// What the two sections share. BCPL has two ways to share a name, and each
// section here both offers and uses one of each kind.

// A global is a numbered cell, so both sections must agree on the number.
// `ug` is the first that the library leaves free.
GLOBAL
{ tally: ug  // in tree.b
  allocate   // in main.b
}

// An EXTERNAL is matched by name, by the linker.
EXTERNAL
{ listwords  // in tree.b
  wordcount  // in tree.b
  showword   // in main.b
}
