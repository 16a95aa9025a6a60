// The words seen so far, in a binary search tree.

SECTION "tree"

GET "libhdr"
GET "wordcount.h"

// The cells of a node. The word's characters start at `text`.
MANIFEST { before = 0; after; count; text }

STATIC { root = 0; wordcount = 0 }

// Negative, zero or positive, as `a` sorts before, with or after `b`.
LET compare(a, b) = VALOF
{ FOR i = 1 TO a%0 < b%0 -> a%0, b%0 DO
    UNLESS a%i = b%i RESULTIS a%i - b%i
  RESULTIS a%0 - b%0
}

LET newnode(word) = VALOF
{ LET node = allocate(text + word%0 / bytesperword)
  node!before, node!after, node!count := 0, 0, 0
  FOR i = 0 TO word%0 DO (node + text)%i := word%i
  wordcount := wordcount + 1
  RESULTIS node
}

// The address of the cell that points to the word's node, or that should.
LET find(word) = VALOF
{ LET link = @root
  WHILE !link DO
  { LET order = compare(word, !link + text)
    IF order = 0 BREAK
    link := !link + (order < 0 -> before, after)
  }
  RESULTIS link
}

LET tally(word) BE
{ LET link = find(word)
  UNLESS !link DO !link := newnode(word)
  (!link)!count +:= 1
}

LET list(node) BE WHILE node DO
{ list(node!before)
  showword(node + text, node!count)
  node := node!after
}

LET listwords() BE list(root)
