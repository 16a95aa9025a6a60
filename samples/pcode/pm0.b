// PM/0. A frame starts with four cells: the functional value, the static link,
// the dynamic link and the return address.

SECTION "pm0"

GET "pcode.h"

MANIFEST { Functional_value = 0; Static_link; Dynamic_link; Return_address; Link_cells }

LET call(levels, address) BE
{ LET frame = sp + 1
  LET enclosing = base(levels)
  !cell(frame + Functional_value) := 0
  !cell(frame + Static_link) := enclosing
  !cell(frame + Dynamic_link) := bp
  !cell(frame + Return_address) := pc
  bp, pc := frame, address
}

// The main program has no caller, so its return halts the machine.
LET leave() BE
{ LET frame = bp
  pc := !cell(frame + Return_address)
  bp := !cell(frame + Dynamic_link)
  settop(frame - 1)
  IF bp = 0 DO running := FALSE
}

LET opr(operation) BE
{ LET right = 0
  SWITCHON operation INTO
  { CASE Opr_ret: leave();                                        ENDCASE
    CASE Pm0_mod: right := pop(); push(pop() MOD divisor(right)); ENDCASE
    CASE Pm0_leq: right := pop(); push(pop() <= right -> 1, 0);   ENDCASE
    CASE Pm0_geq: right := pop(); push(pop() >= right -> 1, 0);   ENDCASE
    DEFAULT:      operate(operation)
  }
}

LET sio
: Sio_out BE writevalue(pop()) <> endline()
: Sio_inp BE push(inputinteger())
: Sio_hlt BE running := FALSE

LET obey(f, l, m) BE SWITCHON f INTO
{ CASE F_lit: push(m);                      ENDCASE
  CASE F_opr: opr(m);                       ENDCASE
  CASE F_lod: push(!cell(base(l) + m));     ENDCASE
  CASE F_sto: store(l, m);                  ENDCASE
  CASE F_cal: call(l, m);                   ENDCASE
  CASE F_inc: reserve(m);                   ENDCASE
  CASE F_jmp: pc := m;                      ENDCASE
  CASE F_jpc: IF pop() = 0 DO pc := m;      ENDCASE
  CASE F_sio: sio(m);                       ENDCASE
}

LET hasoperation(m) = Opr_ret <= m <= Pm0_geq

LET usepm0() BE
{ litopcode, lastfunction, incname := 1, F_sio, "inc"
  operations := "ret=rtn,neg,add,sub,mul,div,odd,mod,eql,neq,lss,leq,gtr,geq"
  isoperation := hasoperation
  linkcells, staticlink, dynamiclink := Link_cells, Static_link, Dynamic_link
  execute := obey
}
