// Scaled arithmetic, logical names, and what stands in for a command interpreter.
GET "libhdr"

LET scaled(a, b, c) BE
{ LET quotient = muldiv(a, b, c)
  writef("%n %n, ", quotient, result2)
}

LET echo(value) = VALOF
{ writef("coroutine got %n*n", value)
  RESULTIS 0
}

LET start() = VALOF
{ scaled(30000, 30000, 29999); scaled(-7, 3, 4); scaled(7, 3, -4); scaled(5, 6, 0)
  writef("%n*n", sys(Sys_muldiv, 1000, 1000, 300))
  setlogname("home", "here"); setlogname("away", "there"); setlogname("HOME", "moved")
  writef("%s %s ", getlogname("Home"), getlogname("away"))
  setlogname("away", 0)
  writef("%n %s %s*n", getlogname("away"), getlogname("home"), copydir("folder"))
  writef("%n %n %s %n*n", intflag(), testflags(flag_b), rootnode!rtn_hdrsvar, globsize >= ug)
  deleteco(startco(echo, 5, 200))
  RESULTIS 0
}
