// libhdr for modern programs: the library under Cintcode's numbering of the global vector.

MANIFEST { ug = 200; tg = 190; firstfreeglobal = ug }

GLOBAL
{ // The program
  globsize: 0; glob0: 0; start: 1; stop: 2; abort: 28; fault: 182; result2: 10; tempval: 11
  level: 15; longjump: 16; clihook: 4; instrcount: 121; stackfree: 123; intflag: 119

  // Coroutines
  createco: 17; initco: 22; startco: 23; deleteco: 18; currco: 7; colist: 8
  callco: 19; cowait: 20; resumeco: 21; changeco: 6

  // Vectors
  getvec: 25; freevec: 27; memoryfree: 131; sxpushval: 183; freeobj: 78
  setvec: 181; clear_words: 115; copy_words: 114; copy_bytes: 116
  setbit: 112; testbit: 113; getword: 32; putword: 33

  // Opening, selecting and closing streams
  findinput: 48; pathfindinput: 53; findoutput: 49; findappend: 130
  findinoutput: 50; findupdate: 51; findstream: 52
  cis: 12; cos: 13; selectinput: 56; selectoutput: 57; input: 58; output: 59
  endread: 60; endwrite: 61; endstream: 62; settimeout: 55; settimeoutact: 124
  deletefile: 76; renamefile: 77; currentdir: 14; copydir: 79

  // Positions and records
  note: 63; point: 64; rewindstream: 65; appendstream: 66; stepstream: 67
  setrecordlength: 68; recordpoint: 69; recordnote: 70; get_record: 71; put_record: 72
  setbulk: 122

  // Reading
  rdch: 38; binrdch: 39; unrdch: 40; sardch: 36; readwords: 44; readn: 83; readflt: 74
  rdargs: 102; rdargs2: 26; rditem: 103; findarg: 104

  // Writing
  wrch: 41; binwrch: 42; sawrch: 37; codewrch: 126; writewords: 45; deplete: 43
  newline: 84; newpage: 120; writes: 89; writet: 90
  writen: 86; writed: 85; writez: 92; writeu: 91; writehex: 87; writeoct: 88
  writeflt: 73; writee: 180; writef: 94; sawritef: 95; get_text: 93; get_textblib: 93

  // Strings
  capitalch: 96; compch: 97; compstring: 98; copystring: 99; splitname: 47
  packstring: 30; unpackstring: 31; string_to_number: 100; str2numb: 101

  // Numbers
  muldiv: 5; randno: 34; setseed: 35; randseed: 127

  // Dates and waiting
  datstamp: 109; datstring: 108; dat_to_strings: 110; cmpdats: 184; delay: 128; delayuntil: 129

  // The system
  sys: 3; rootnode: 9; setlogname: 117; getlogname: 118; testflags: 157; current_language: 190

  // The variables of a command interpreter. There is none, so most are never set.
  cli_standardinput: 141; cli_currentinput: 142; cli_standardoutput: 148; cli_currentoutput: 146
  cli_commandname: 138; cli_commandfile: 143; cli_commanddir: 136; cli_prompt: 140
  cli_returncode: 137; cli_result2: 134; cli_faillevel: 139; cli_status: 144
  cli_tallyflag: 132; cli_init: 133; cli_data: 135; cli_preloadlist: 145
  cli_defaultstack: 147; cli_module: 149

  // The variables of a task. They are never set.
  srchwk: 150; tcb: 151; taskid: 152; consoletask: 171

  // Routines that fault if they are called.
  loadseg: 105; unloadseg: 106; globin: 24; callseg: 107; sysabort: 29; initio: 46
  getremipaddr: 54; string_to_dat: 111; deleteself: 125
  copyobj: 75; locatedir: 80; locateobj: 81; createdir: 82
  createtask: 153; deletetask: 154; endtask: 162; changepri: 155; setflags: 156
  hold: 158; unhold: 159; release: 159; set_process_name: 175; peercom: 179
  taskwait: 160; qpkt: 161; sendpkt: 165; returnpkt: 169; createdev: 172; deletedev: 173
}

// What has no number here. A program's own use of one of these names hides it.
EXTERNAL
{ aptovec; stacksize; maxvec; getbyte; putbyte; random
  rewind; flush; writebin; readrec; writerec; writeseg
  date; timeofday; time
  backtrace; mapstore

  terminator: "$terminator"; stackbase: "$stackbase"; stackend: "$stackend"
  argc: "$argc"; argv: "$argv"; param: "$param"
}
