// Coroutines. The machine changes stacks; this section makes and unmakes them.
//
// A coroutine is six words of control followed by its stack. The word before it holds the address
// of whichever cell points to it in colist, so that deleting one takes no search.

SECTION "coroutines"
GET "libhdr"
GET "host"

EXTERNAL { initialise: "$init.coroutines" }

$<CLASSIC STATIC { currco = 0; colist = 0 } $>CLASSIC

MANIFEST
{ co_referrer = -1; co_stack_end = 5; co_stack = 6

  // Cintcode does not check its stacks, so programs ask for little, and some for too little.
  spare_words = bitsperword < 20 -> 80, 300
  // The engines may use this many words past the end of a stack.
  scratch_words = 24
}

LET enlist(coroutine) BE
{ coroutine!co_list, coroutine!co_referrer := colist, @colist
  IF colist DO colist!co_referrer := @coroutine!co_list
  colist := coroutine
}

LET initialise() BE
{ LET root = (TABLE 0, 0, 0, 0, 0, 0, 0) + 1
  currco, colist := root, 0 // Assigning them here makes the linker add this section for either.
  enlist(root)
  root!co_fn, root!co_size := start, host_stackinfo(stack_end) - host_stackinfo(stack_base)
  host_rootco(root, @currco)
}

LET callco(coroutine, value) = host_callco(coroutine, value)
LET cowait(value) = host_cowait(value)
LET resumeco(coroutine, value) = host_resumeco(coroutine, value)
LET changeco(value, coroutine) = host_changeco(coroutine, value)

// The bottom of every coroutine's stack. Its first wait is the return from createco.
LET serve(coroutine) BE
{ LET body, value = coroutine!co_fn, coroutine
  value := body(cowait(value)) REPEAT
}

LET createco(body, size) = VALOF
{ LET words = co_stack + size + spare_words
  LET block = size < 0 -> 0, host_getvec(words + scratch_words)
  LET coroutine = block + 1
  UNLESS block RESULTIS 0
  coroutine!co_fn, coroutine!co_size := body, size
  coroutine!co_stack_end := coroutine + words
  enlist(coroutine)
  RESULTIS host_startco(coroutine, serve)
}

LET deleteco(coroutine) = VALOF
{ LET referrer = coroutine = 0 -> 0, coroutine!co_referrer
  LET successor = coroutine!co_list
  UNLESS referrer & !referrer = coroutine DO host_fail("deleteco: %n is not a coroutine", coroutine)
  IF coroutine!co_parent DO host_fail("deleteco: the coroutine is still active", 0)
  !referrer := successor
  IF successor DO successor!co_referrer := referrer
  coroutine!co_referrer, coroutine!co_stack_end := 0, 0
  host_freevec(coroutine - 1)
  RESULTIS TRUE
}
