// Translates OCODE, one operation to a line. docs/ocode.md says what each does.

SECTION "translate"

GET "translator.h"

MANIFEST
{ // The mnemonics, in the order of the lists in `lookup`.
  O_ln = 0; O_true; O_false; O_query; O_lstr; O_lf; O_lp; O_lg; O_ll; O_lx
  O_llp; O_llv; O_llg; O_lll; O_llx; O_sp; O_sg; O_sl; O_sx
  O_rv; O_stind; O_getbyte; O_putbyte; O_slctap; O_slctst; O_mod; O_abs; O_neg; O_not

  O_lab = 100; O_jump; O_jt; O_jf; O_goto; O_finish; O_res; O_rstack; O_switchon
  O_entry; O_endproc; O_save; O_stack; O_store; O_fnap; O_rtap; O_fnrn; O_rtrn
  O_datalab; O_itemn; O_iteml; O_global; O_entlabs; O_end

  G_putbyte = 86
  Most_nesting = 1000
}

STATIC
{ wordsize   // 0 until the file's header has been read
  insection
  nesting    // of procedures
  outerdepths; resumelabels  // for each procedure that is open, how its encloser goes on
}

LET lookup(mnemonic) = VALOF
{ LET place = findarg("ln,true,false,query,lstr,lf,lp,lg,ll,lx,llp,llv,llg,lll,llx,*
                      *sp,sg,sl,sx,rv,stind,getbyte,putbyte,slctap,slctst,*
                      *mod,abs,neg,not", mnemonic)
  IF place >= 0 RESULTIS O_ln + place
  place := findarg("lab,jump,jt,jf,goto,finish,res,rstack,switchon,entry,endproc,save,stack,*
                   *store,fnap,rtap,fnrn,rtrn,datalab,itemn,iteml,global,entlabs,end", mnemonic)
  RESULTIS place >= 0 -> O_lab + place, -1
}

// The X operation of a dyadic operator.
LET operator(mnemonic) = VALOF
{ LET place = findarg("mult,div,rem,plus,minus,eq,ne,ls,ge,gr,le,*
                      *lshift,rshift,logand,logor,neqv,eqv", mnemonic)
  IF place >= 0 RESULTIS X_mult + place
  IF findarg("float,fix,fabs,fneg,fmul,fdiv,fmod,fadd,fsub,*
             *feq,fne,fls,fgr,fge,fle", mnemonic) >= 0 DO
    badline("%s needs floating point, which Intcode lacks", mnemonic)
  IF compstring(mnemonic, "host") = 0 DO badline("Intcode has no host calls")
  badline("there is no operation '%s'", mnemonic)
}

LET isannotation(mnemonic) =
  findarg("section,needs,file,line,local,endlocals,globalname,staticname", mnemonic) >= 0

LET globalnumber() = useglobal(number(0, 65_535))

LET external() = VALOF
{ LET symbol = VEC String_upb
  string(symbol)
  RESULTIS externalglobal(symbol)
}

LET pushstring() BE
{ LET text = VEC String_upb
  LET label = newlabel()
  string(text)
  stringdata(label, text)
  push(Label, label)
}

// Applies an operator to the top of the stack and a constant.
LET apply(operation, value) BE push(Number, value) <> dyadic(operation)

// Reads "size shift offset", and adds the offset to the vector on the stack.
// The result is a mask as wide as the field, with the shift in result2.
LET readselector() = VALOF
{ LET size = number(0, wordsize)
  LET shift = number(0, wordsize - 1)
  apply(X_plus, constant())
  result2 := shift
  RESULTIS (1 << (size = 0 -> wordsize - shift, size)) - 1
}

LET loadfield() BE
{ LET mask = readselector()
  LET shift = result2
  indirect()
  IF shift > 0 DO apply(X_rshift, shift)
  apply(X_and, mask)
}

LET withfield(address, value, mask, shift) BE
{ pushcell(value)
  apply(X_and, mask)
  IF shift > 0 DO apply(X_lshift, shift)
  pushcell(address)
  indirect()
  apply(X_and, ~(mask << shift))
  dyadic(X_or)
}

LET storefield() BE
{ LET mask = readselector()
  update(TRUE, withfield, mask, result2)
}

LET combined(address, value, operation) BE
{ pushcell(address)
  indirect()
  pushcell(value)
  dyadic(operation)
}

LET modify() BE
{ LET mnemonic = VEC String_upb
  word(mnemonic)
  update(FALSE, combined, operator(mnemonic))
}

LET jumpif(letter, label) BE load() <> gen(letter, Label, label)

LET jump(label) BE flush() <> genend('J', Label, label)

LET placelabel(label) BE flush() <> setlabel(label)

LET absolute() BE
{ LET done, cell = newlabel(), depth - 1
  flush()
  pushcell(cell)
  apply(X_ls, 0)
  jumpif('F', done)
  pushcell(cell)
  monadic(X_neg)
  store(Local, cell)
  placelabel(done)
}

LET call(frame) BE
{ load()
  gen('K', Number, frame)
  setdepth(frame)
}

// X37 takes the byte from P!4, so it can only be used by calling PUTBYTE.
LET storebyte() BE
{ LET value = depth - 3
  LET frame = depth
  IF value < Link_cells DO badline("the stack underflows")
  setdepth(frame + Link_cells)
  pushcell(value + 1)
  pushcell(value + 2)
  pushcell(value)
  push(Global + Indirect, G_putbyte)
  call(frame)
  setdepth(value)
}

LET switch() BE
{ LET cases = number(0, maxint)
  load()
  genx(X_switch)
  gen('D', Number, cases)
  gen('D', Label, usedlabel())
  FOR i = 1 TO cases DO gen('D', Number, constant()) <> gen('D', Label, usedlabel())
  reachable := FALSE
}

// The code of an enclosing procedure jumps over this one.
LET enterprocedure() BE
{ LET name = VEC String_upb
  LET label = definedlabel()
  string(name)
  IF nesting = Most_nesting DO badline("procedures are nested more than %n deep", Most_nesting)
  nesting +:= 1
  outerdepths!nesting := depth
  resumelabels!nesting := reachable -> newlabel(), 0
  jump(resumelabels!nesting)
  genentry(label, name)
}

LET leaveprocedure() BE
{ IF nesting = 0 DO badline("this ENDPROC has no ENTRY")
  genend('X', Number, X_return)
  setdepth(0)
  setdepth(outerdepths!nesting)
  IF resumelabels!nesting DO setlabel(resumelabels!nesting)
  nesting -:= 1
}

LET exportcells() BE FOR i = 1 TO number(0, maxint) DO
{ LET symbol = VEC String_upb
  string(symbol)
  defineexternal(symbol, usedlabel())
}

LET finishsection() BE
{ IF nesting > 0 DO complain(line, "a procedure has no ENDPROC")
  checklabels()
  endsection()
  setdepth(0)
  nesting, insection := 0, FALSE
}

LET operation(mnemonic) BE SWITCHON lookup(mnemonic) INTO
{ CASE O_ln:    push(Number, constant());                          ENDCASE
  CASE O_true:  push(Number, 0); monadic(X_not);                   ENDCASE
  CASE O_false: push(Number, 0);                                   ENDCASE
  CASE O_query: setdepth(depth + 1);                               ENDCASE
  CASE O_lstr:  pushstring();                                      ENDCASE
  CASE O_lf:
  CASE O_lll:   push(Label, usedlabel());                          ENDCASE
  CASE O_lp:    pushcell(cellnumber());                            ENDCASE
  CASE O_lg:    push(Global + Indirect, globalnumber());           ENDCASE
  CASE O_ll:    push(Label + Indirect, usedlabel());               ENDCASE
  CASE O_lx:    push(Global + Indirect, external()); indirect();   ENDCASE
  CASE O_llp:   push(Local, cellnumber());                         ENDCASE
  CASE O_llv:   push(Local, cellnumber()); cellnumber();           ENDCASE
  CASE O_llg:   push(Global, globalnumber());                      ENDCASE
  CASE O_llx:   push(Global + Indirect, external());               ENDCASE
  CASE O_sp:    store(Local, cellnumber());                        ENDCASE
  CASE O_sg:    store(Global, globalnumber());                     ENDCASE
  CASE O_sl:    store(Label, usedlabel());                         ENDCASE
  CASE O_sx:    store(Global + Indirect, external());              ENDCASE

  CASE O_rv:      indirect();     ENDCASE
  CASE O_stind:   assign();       ENDCASE
  CASE O_getbyte: loadbyte();     ENDCASE
  CASE O_putbyte: storebyte();    ENDCASE
  CASE O_slctap:  loadfield();    ENDCASE
  CASE O_slctst:  storefield();   ENDCASE
  CASE O_mod:     modify();       ENDCASE
  CASE O_abs:     absolute();     ENDCASE
  CASE O_neg:     monadic(X_neg); ENDCASE
  CASE O_not:     monadic(X_not); ENDCASE

  CASE O_lab:      placelabel(definedlabel());                     ENDCASE
  CASE O_jump:     jump(usedlabel());                              ENDCASE
  CASE O_jt:       jumpif('T', usedlabel());                       ENDCASE
  CASE O_jf:       jumpif('F', usedlabel());                       ENDCASE
  CASE O_goto:     jumptotop();                                    ENDCASE
  CASE O_finish:   genend('X', Number, X_finish);                  ENDCASE
  CASE O_res:      load(); jump(usedlabel());                      ENDCASE
  CASE O_rstack:   setdepth(cellnumber()); push(In_a, 0);          ENDCASE
  CASE O_switchon: switch();                                       ENDCASE
  CASE O_entry:    enterprocedure();                               ENDCASE
  CASE O_endproc:  leaveprocedure();                               ENDCASE
  CASE O_save:
  CASE O_stack:    setdepth(cellnumber());                         ENDCASE
  CASE O_store:    flush();                                        ENDCASE
  CASE O_fnap:     call(cellnumber()); push(In_a, 0);              ENDCASE
  CASE O_rtap:     call(cellnumber());                             ENDCASE
  CASE O_fnrn:     load(); genend('X', Number, X_return);          ENDCASE
  CASE O_rtrn:     genend('X', Number, X_return);                  ENDCASE

  CASE O_datalab: datum("", definedlabel());                       ENDCASE
  CASE O_itemn:   datum("D", constant());                          ENDCASE
  CASE O_iteml:   datum("DL", usedlabel());                        ENDCASE
  CASE O_global:  FOR i = 1 TO number(0, maxint) DO setglobal(globalnumber(), usedlabel())
                  ENDCASE
  CASE O_entlabs: exportcells();                                   ENDCASE
  CASE O_end:     finishsection();                                 ENDCASE

  DEFAULT: dyadic(operator(mnemonic))
}

LET keyword(wanted) BE
{ LET text = VEC String_upb
  skipspaces()
  readword(text)
  UNLESS compstring(text, wanted) = 0 DO
    badline("expected the header that `bcplc --emit ocode` writes")
}

// OCODE 1 WORD 32 LIBRARY classic
LET readheader() BE
{ LET numbering = VEC String_upb
  WHILE isspace(ch) | ch = '*n' DO advance()
  keyword("OCODE")
  keyword("1")
  keyword("WORD")
  wordsize := number(16, 64)
  IF wordsize > 32 DO badline("Intcode's words have at most 32 bits here; compile with -w 32")
  keyword("LIBRARY")
  word(numbering)
  IF findarg("classic,any", numbering) < 0 DO
    badline("Intcode has the classic library; compile with --library classic")
}

LET atend() = VALOF
{ skipspaces()
  RESULTIS atlineend() | ch = ';' | ch = '#' | ch = '/' & peek(1) = '/'
}

LET readline() BE UNTIL atend() DO
{ LET mnemonic = VEC String_upb
  word(mnemonic)
  IF isannotation(mnemonic) RETURN
  insection := TRUE
  operation(mnemonic)
}

LET translate() BE
{ UNLESS outerdepths DO outerdepths, resumelabels := allocate(Most_nesting), allocate(Most_nesting)
  readheader()
  eachline(readline)
  IF insection DO badline("the file ends without an END")
}
