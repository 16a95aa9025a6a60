// The routines of TRIPOS and Cintpos that Cintcode has under other names, or no longer has.

SECTION "tripos"
GET "libhdr"
GET "host"

MANIFEST { longest_prefix = 30 }

LET deleteobj(name) = host_delete(name)

LET renameobj(old_name, new_name) = host_rename(old_name, new_name)

// The result counts the words of the string.
LET pack(v, string) = pack_string(v, string) + 1

LET split(prefix, separator, string, index) = VALOF
{ prefix%0 := 0
  FOR i = (index < 1 -> 1, index) TO string%0 DO
  { IF string%i = separator RESULTIS i + 1
    IF prefix%0 = longest_prefix LOOP
    prefix%0 := prefix%0 + 1
    prefix%(prefix%0) := string%i
  }
  RESULTIS 0
}

LET get2bytes(v, index) = v%(2 * index + 1) << 8 | v%(2 * index)

LET put2bytes(v, index, value) BE v%(2 * index), v%(2 * index + 1) := value, value >> 8

LET mkobj(upb, methods, a, b, c, d, e, f, g, h, i, j, k) = VALOF
{ LET object = host_getvec(upb)
  IF object DO
  { !object := methods
    InitObj#(object, @a)
  }
  RESULTIS object
}
