// Wirth's p-machine, whose registers p, b and t are here pc, bp and sp. A frame
// starts with three cells: the static link, the dynamic link and the return
// address. The machine halts when control reaches address 0.
//
// Operations 14 to 16, for input and output, are an addition to Wirth's.

SECTION "wirth"

GET "pcode.h"

MANIFEST { Static_link = 0; Dynamic_link; Return_address; Link_cells }

LET generateblockmark(levels) BE
{ LET enclosing = base(levels)
  !cell(sp + 1 + Static_link) := enclosing
  !cell(sp + 1 + Dynamic_link) := bp
  !cell(sp + 1 + Return_address) := pc
  bp := sp + 1
}

LET opr(operation) BE
{ LET right = 0
  SWITCHON operation INTO
  { CASE Opr_ret:       settop(bp - 1)
                        pc := !cell(bp + Return_address)
                        bp := !cell(bp + Dynamic_link);               ENDCASE
    CASE Wirth_geq:     right := pop(); push(pop() >= right -> 1, 0); ENDCASE
    CASE Wirth_leq:     right := pop(); push(pop() <= right -> 1, 0); ENDCASE
    CASE Wirth_write:   writevalue(pop());                            ENDCASE
    CASE Wirth_newline: endline();                                    ENDCASE
    CASE Wirth_read:    push(inputinteger());                         ENDCASE
    DEFAULT:            operate(operation)
  }
}

LET obey(f, l, a) BE
{ SWITCHON f INTO
  { CASE F_lit: push(a);                       ENDCASE
    CASE F_opr: opr(a);                        ENDCASE
    CASE F_lod: push(!cell(base(l) + a));      ENDCASE
    CASE F_sto: store(l, a);                   ENDCASE
    CASE F_cal: generateblockmark(l); pc := a; ENDCASE
    CASE F_inc: reserve(a);                    ENDCASE
    CASE F_jmp: pc := a;                       ENDCASE
    CASE F_jpc: IF pop() = 0 DO pc := a;       ENDCASE
  }
  running := pc ~= 0
}

LET hasoperation(a) = Opr_ret <= a <= Opr_odd | Opr_eql <= a <= Wirth_read

LET usewirth() BE
{ litopcode, lastfunction, incname := 0, F_jpc, "int"
  operations := "ret=rtn,neg,add,sub,mul,div,odd,-,eql,neq,lss,geq,gtr,leq"
  isoperation := hasoperation
  linkcells, staticlink, dynamiclink := Link_cells, Static_link, Dynamic_link
  execute := obey
}
