
// The constants of both headers. A name without a value is one more than the name before it.

// Words and characters
MANIFEST
{ bitsperword = BITSPERBCPLWORD; bitsperbyte = 8; bytesperword = bitsperword / bitsperbyte
  minint = 1 << (bitsperword - 1); maxint = ~minint
  ON64 = bitsperword = 64
  B2Wsh = bytesperword = 8 -> 3, bytesperword >= 4 -> 2, 1; W2Bsh = B2Wsh
  mcaddrinc = bytesperword; maxstrlength = 255; tickspersec = 1000
  tickspersecond = tickspersec
  endstreamch = -1; timeoutch = -2; pollingch = -3; UTF8 = -1; GB2312 = -2
  return_ok = 0; return_soft = 5; return_hard = 10; return_severe = 20
}

// The 1979 standard's binary and direct streams, and its floats in vectors
MANIFEST { endrecordch = -2; da_in = 1; da_out; da_io; fp_len = 1 }

// Objects and coroutines
MANIFEST
{ InitObj = 0; CloseObj
  co_pptr = 0; co_parent; co_list; co_fn; co_size; co_c
}

// Streams: their modes, their types, and the fields of their control blocks
MANIFEST
{ id_inscb = 129; id_outscb; id_inoutscb; id_appendscb
  scbt_tcp = -3; scbt_mbx; scbt_console; scbt_ram; scbt_file; scbt_net
  scb_id = 0; scb_type; scb_task; scb_buf; scb_pos; scb_end; scb_rdfn; scb_wrfn; scb_endfn
  scb_block = 9; scb_write; scb_bufend; scb_lblock; scb_ldata; scb_blength; scb_reclen
  scb_fd = 16; scb_fd1; scb_timeout; scb_timeoutact; scb_encoding; scb_name
  scb_maxnamelen = 31
  scb_upb = scb_name + scb_maxnamelen / bytesperword; scb_nameeend = scb_upb; scb_size
}

// The operations of sys
MANIFEST
{ Sys_setcount = -1; Sys_quit; Sys_rti; Sys_saveregs; Sys_setst; Sys_tracing; Sys_watch
  Sys_tally = 6; Sys_interpret
  Sys_sardch = 10; Sys_sawrch; Sys_read; Sys_write; Sys_openread; Sys_openwrite; Sys_close
  Sys_deletefile = 17; Sys_renamefile; Sys_openappend
  Sys_getvec = 21; Sys_freevec; Sys_loadseg; Sys_globin; Sys_unloadseg; Sys_muldiv
  Sys_intflag = 28; Sys_setraster; Sys_cputime; Sys_filemodtime; Sys_setprefix; Sys_getprefix
  Sys_graphics = 34
  Sys_seek = 38; Sys_tell; Sys_waitirq; Sys_lockirq; Sys_unlockirq; Sys_devcom; Sys_datstamp
  Sys_filesize = 46; Sys_openreadwrite; Sys_getsysval; Sys_putsysval; Sys_shellcom; Sys_getpid
  Sys_dumpmem = 52; Sys_callnative; Sys_platform; Sys_inc; Sys_buttons; Sys_delay; Sys_sound
  Sys_callc = 59; Sys_trpush; Sys_settrcount; Sys_gettrval; Sys_flt; Sys_pollsardch
  Sys_incdcount = 65; Sys_sdl; Sys_gl; Sys_ext; Sys_joy; Sys_settracing; Sys_getbuildno
  Sys_alsa = 72; Sys_memmovewords; Sys_memmovebytes
}

// The functions of sys(Sys_flt, ...)
MANIFEST
{ fl_avail = 0; fl_mk; fl_unmk; fl_float; fl_fix; fl_abs; fl_mul; fl_div; fl_mod; fl_add; fl_sub
  fl_pos = 11; fl_neg; fl_eq; fl_ne; fl_ls; fl_gr; fl_le; fl_ge
  fl_acos = 20; fl_asin; fl_atan; fl_atan2; fl_cos; fl_sin; fl_tan; fl_cosh; fl_sinh; fl_tanh
  fl_exp = 30; fl_frexp; fl_ldexp; fl_log; fl_log10
  fl_pow = 36; fl_sqrt; fl_ceil; fl_floor; fl_modf; fl_N2F; fl_F2N; fl_radius2; fl_radius3
  fl_64to32 = 45; fl_32to64
  fl_fmod = fl_mod
}

// The fields of rootnode
MANIFEST
{ rtn_tasktab = 0; rtn_devtab; rtn_tcblist; rtn_crntask; rtn_blklist; rtn_tallyv; rtn_clkintson
  rtn_lastch = 7; rtn_insadebug; rtn_bptaddr; rtn_bptinstr; rtn_dbgvars; rtn_clwkq; rtn_membase
  rtn_memsize = 14; rtn_info; rtn_sys; rtn_boot; rtn_klib; rtn_blib; rtn_keyboard; rtn_screen
  rtn_vecstatsv = 22; rtn_vecstatsvupb; rtn_intflag; rtn_dumpflag; rtn_envlist; rtn_abortcode
  rtn_context = 28; rtn_sysp; rtn_sysg; rtn_sysst; rtn_idletcb; rtn_adjclock; rtn_dcountv
  rtn_rootvar = 35; rtn_pathvar; rtn_hdrsvar; rtn_scriptsvar; rtn_boottrace
  rtn_days = 40; rtn_msecs; rtn_usecs; rtn_mc0; rtn_mc1; rtn_mc2; rtn_mc3; rtn_system
  rtn_icountmax = 48; rtn_joystickfd; rtn_joystickfd1; rtn_joybuttoncount; rtn_joyaxiscount
  rtn_joycurrbuttons = 53; rtn_joybuttons; rtn_joyaxis0; rtn_joyaxis1; rtn_joyaxis2
  rtn_joyaxis3 = 58; rtn_joyaxis4; rtn_joyaxis5; rtn_joyaxis6; rtn_hostaddsize; rtn_gvecsize
  rtn_ttyinwkq = 64; rtn_ttyinwkqe; rtn_quietflag
  rtn_upb = 80
  // As they were called in 2015
  rtn_lastp = rtn_sysp; rtn_lastg; rtn_lastst; rtn_mins = rtn_msecs; rtn_ticks
  rtn_icount = rtn_icountmax
}

// The rest describe parts of Cintcode and Cintpos that have no counterpart here. They let programs
// that mention them compile.

// Fill patterns, spelt so that they fit any word; object modules; fixed addresses and globals
MANIFEST
{ globword = (-#x7071) << 16; stackword = ((-#x5433) << 16) | #x1234
  deadcode = ((-#x2153) << 16) | #xC0DE; sectword = #xFDDF; entryword = #xDFDF
  t_hunk = 1000; t_reloc; t_end; t_hunk64 = 2000; t_reloc64; t_end64
  t_bhunk = 3000; t_bhunk64 = 4000
  rootnodeaddr = 100; bootregs = 11; cliregs = 21; klibregs = 21; saveregs = 31; isrregs = 41
  g_globsize = 0; g_sys = 3; g_currco = 7; g_colist; g_rootnode; g_result2
  g_memsize = 14; g_keyboard = 20; g_screen
  g_grbase = 450; g_bdrawbase = 450; g_sdlbase = 450; g_glbase = 450; g_sndbase = 450
  g_alsabase = 500; g_extbase = 950; g_grfbase = 400
}

// Builds and their features
MANIFEST
{ bld_unknown = 0; bld_linux; bld_linuxSDL; bld_linuxSDL2; bld_linuxGL; bld_linuxSDLGL
  bld_linuxSDL2GL = 6; bld_linuxiSH
  bld_Raspi = 21; bld_RaspiSDL; bld_RaspiSDL2; bld_RaspiSDLGL; bld_RaspiSDL2GL
  bld_MacOSX = 31; bld_MacOSXSDL; bld_MacOSXSDL2; bld_MacOSXSDLGL; bld_MacOSXSDL2GL
  bld_VmsVax = 41; bld_Win32; bld_CYGWIN
  bldf_sound = 1; bldf_callc = 2; bldf_joystick = 4
  bldf_ALSAavail = 8; bldf_SDLavail = 16; bldf_GLavail = 32
}

// The command interpreter
MANIFEST
{ cli_module_gn = 149; cli_initialstack = 50000; cli_initialfaillevel = return_hard
  clibit_noprompt = 1; clibit_eofdel = 2; clibit_comcom = 4; clibit_maincli = 8
  clibit_newcli = 16; clibit_runcli = 32; clibit_mbxcli = 64; clibit_tcpcli = 128
  clibit_endcli = 256
  Ass_link = 0; Ass_task; Ass_dir; Ass_type; Ass_dev; Ass_name
}

// Tasks, packets and devices
MANIFEST
{ Task_cli = 1; Task_debug; Task_consolehandler; Task_filehandler; Task_mbxhandler
  Task_tcphandler = 6
  State_pkt = 1; State_hold = 2; State_wait = 4; State_int = 8; State_dead = 12
  flag_a = 1; flag_b = 2; flag_c = 4; flag_d = 8; flag_e = 16
  flag_break = flag_a; flag_commbreak = flag_b
  Info_mctype = 0; Info_assignments; Info_devices; Info_handlers
  tcb_link = 0; tcb_taskid; tcb_pri; tcb_wkq; tcb_state; tcb_flags; tcb_stsiz; tcb_seglist
  tcb_gbase = 8; tcb_sbase; tcb_active; tcb_regs
  tcb_a = 11; tcb_b; tcb_c; tcb_p; tcb_g; tcb_st; tcb_pc; tcb_count; tcb_namebase
  tcb_upb = 20 + 15 / bytesperword
  notinuse = -1; pkt_link = 0; pkt_devid = 1; pkt_taskid = 1; pkt_devtaskid = 1
  pkt_id = 1; pkt_type; pkt_res1; pkt_res2; pkt_arg1; pkt_arg2; pkt_arg3; pkt_arg4; pkt_arg5
  pkt_arg6 = 10
  pkt_op = 2; pkt_r1; pkt_r2; pkt_a1; pkt_a2; pkt_a3; pkt_a4; pkt_a5; pkt_a6
  Dcb_type = 0; Dcb_devid; Dcb_wkq; Dcb_op; Dcb_arg; Dcb_irq; Dcb_intson; Dcb_flag
  Dcb_var0 = 8; Dcb_var1; Dcb_var2; Dcb_var3; Dcb_var4; Dcb_threadp = 14; Dcb_cvp = 16; Dcb_upb
  Devt_clk = 1; Devt_ttyin; Devt_ttyout; Devt_fileop; Devt_tcpdev
  Devc_create = 1; Devc_destroy; Devc_start; Devc_stop; Devc_setintson
}
