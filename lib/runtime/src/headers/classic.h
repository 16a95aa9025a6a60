// LIBHDR for classic and lower-case programs: the library under the numbering of the 1970s.

MANIFEST { firstfreeglobal = 100; ug = firstfreeglobal }

GLOBAL
{ // The program
  start: 1; stop: 30; result2: 91; argc: 97; argv: 98; param: 99
  level: 31; longjump: 32; aptovec: 40; stackbase: 95; stackend: 96
  globsize: 0; glob0: 0

  // Vectors and strings
  getvec: 87; freevec: 88; getbyte: 85; putbyte: 86
  packstring: 66; unpackstring: 67; capitalch: 92

  // Reading
  findinput: 42; selectinput: 11; input: 16; rewind: 35; endread: 46
  rdch: 13; unrdch: 15; readn: 70; terminator: 71

  // Writing
  findoutput: 41; selectoutput: 12; output: 17; endwrite: 47
  wrch: 14; newline: 63; newpage: 64; writes: 60; writef: 76
  writen: 62; writed: 68; writehex: 75; writeoct: 77
}

// What has no number here. A program's own use of one of these names hides it.
EXTERNAL
{ abort; fault; clihook; instrcount; stackfree; stacksize; intflag
  createco; initco; startco; deleteco; callco; cowait; resumeco; changeco

  maxvec; memoryfree; sxpushval; freeobj; setvec; clear_words; copy_words; copy_bytes
  setbit; testbit; getword; putword

  pathfindinput; findappend; findinoutput; findupdate; findstream; endstream
  settimeout; settimeoutact; deletefile; renamefile; copydir
  note; point; rewindstream; appendstream; stepstream
  setrecordlength; recordpoint; recordnote; get_record; put_record; setbulk

  binrdch; sardch; readwords; readrec; readflt; rdargs; rdargs2; rditem; findarg
  binwrch; sawrch; codewrch; writewords; writerec; writeseg; deplete; flush
  writet; writez; writeu; writebin; writeflt; writee; sawritef
  get_text; get_textblib: "get_text"

  compch; compstring; copystring; splitname; string_to_number; str2numb
  muldiv; randno; setseed; random
  datstamp; datstring; dat_to_strings; cmpdats; date; timeofday; time; delay; delayuntil
  sys; setlogname; getlogname; testflags

  cis: "$cis"; cos: "$cos"; currco: "$currco"; colist: "$colist"
  randseed: "$randseed"; rootnode: "$rootnode"

  // Routines that fault if they are called.
  backtrace; mapstore; loadseg; unloadseg; globin; callseg; sysabort; initio
  getremipaddr; string_to_dat; deleteself; copyobj; locatedir; locateobj; createdir
  createtask; deletetask; endtask; changepri; setflags; hold; unhold; release: "unhold"
  set_process_name; peercom; taskwait; qpkt; sendpkt; returnpkt; createdev; deletedev
}
