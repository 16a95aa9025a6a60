// Logical names: strings that stand for strings, in a list that hangs from rootnode.

SECTION "names"
GET "libhdr"
GET "host"

MANIFEST { entry_link = 0; entry_name; entry_value }

// A copy on the heap, or 0.
LET duplicate(string) = VALOF
{ LET copy = host_getvec(string%0 / bytesperword)
  IF copy DO FOR i = 0 TO string%0 DO copy%i := string%i
  RESULTIS copy
}

LET copydir(name) = duplicate(name)

LET freeobj(object) BE host_freevec(object)

// The address of the link to this name's entry, or of the 0 that ends the list.
LET link_to(name) = VALOF
{ LET link = rootnode + rtn_envlist
  UNTIL !link = 0 | compare_strings(name, (!link)!entry_name) = 0 DO link := !link + entry_link
  RESULTIS link
}

LET free_entry(entry) BE IF entry DO
{ host_freevec(entry!entry_name)
  host_freevec(entry!entry_value)
  host_freevec(entry)
}

LET new_entry(name, value) = VALOF
{ LET entry = host_getvec(entry_value)
  UNLESS entry RESULTIS 0
  entry!entry_name, entry!entry_value := duplicate(name), duplicate(value)
  IF entry!entry_name & entry!entry_value RESULTIS entry
  free_entry(entry)
  RESULTIS 0
}

LET getlogname(name) = VALOF
{ LET entry = !link_to(name)
  RESULTIS entry -> entry!entry_value, 0
}

// A value of 0 removes the name.
LET setlogname(name, value) = VALOF
{ LET link = link_to(name)
  LET old, new = !link, value -> new_entry(name, value), 0
  IF old DO !link := old!entry_link
  free_entry(old)
  IF new DO new!entry_link, rootnode!rtn_envlist := rootnode!rtn_envlist, new
  RESULTIS new
}
