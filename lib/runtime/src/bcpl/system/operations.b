// The operations of sys.
//
// Those on files take the address of a cell that holds the file, which here is a stream.

SECTION "operations"
GET "libhdr"
GET "host"

MANIFEST { linux_platform = 5; not_counting = -1 }

LET open_into(cell, name, mode, path) = VALOF
{ LET stream = host_open(name, mode, path)
  IF stream DO !cell := stream
  RESULTIS stream -> 1, 0
}

// A position as a count of bytes.
LET in_bytes(block, offset) = block < 0 -> -1, block * block_bytes + offset

LET tell(stream) = VALOF
{ LET offset = 0
  LET block = host_tell(stream, @offset)
  RESULTIS in_bytes(block, offset)
}

LET file_size(stream) = VALOF
{ LET offset = 0
  LET block = host_length(stream, @offset)
  RESULTIS in_bytes(block, offset)
}

LET modification_time(name, stamp) = VALOF
{ stamp!0, stamp!1, stamp!2 := 0, 0, -1
  RESULTIS read_stamp(stamp, name)
}

LET poll_keyboard() = VALOF
{ LET keyboard = host_standard(standard_input)
  RESULTIS host_ready(keyboard) -> host_readbyte(keyboard), pollingch
}

// Where the host declines, these two copy in the direction that is safe when the areas overlap.
LET move_words(target, source, count) BE UNLESS host_movewords(target, source, count) DO
TEST target - source < 0
THEN FOR i = 0 TO count - 1 DO target!i := source!i
ELSE FOR i = count - 1 TO 0 BY -1 DO target!i := source!i

LET move_bytes(target, source, count) BE UNLESS host_movebytes(target, source, count) DO
TEST target - source < 0
THEN FOR i = 0 TO count - 1 DO 0%(target + i) := 0%(source + i)
ELSE FOR i = count - 1 TO 0 BY -1 DO 0%(target + i) := 0%(source + i)

LET square(x) = host_maths(fl_mul, x, x, 0)

LET radius(x, y, z) = VALOF
{ LET sum = host_maths(fl_add, square(x), square(y), 0)
  sum := host_maths(fl_add, sum, square(z), 0)
  RESULTIS host_maths(fl_sqrt, sum, 0, 0)
}

LET name_of(operation) = VALOF SWITCHON operation INTO
{ CASE Sys_alsa:       RESULTIS "sys(Sys_alsa)"
  CASE Sys_buttons:    RESULTIS "sys(Sys_buttons)"
  CASE Sys_callc:      RESULTIS "sys(Sys_callc)"
  CASE Sys_callnative: RESULTIS "sys(Sys_callnative)"
  CASE Sys_devcom:     RESULTIS "sys(Sys_devcom)"
  CASE Sys_dumpmem:    RESULTIS "sys(Sys_dumpmem)"
  CASE Sys_ext:        RESULTIS "sys(Sys_ext)"
  CASE Sys_getpid:     RESULTIS "sys(Sys_getpid)"
  CASE Sys_getsysval:  RESULTIS "sys(Sys_getsysval)"
  CASE Sys_gettrval:   RESULTIS "sys(Sys_gettrval)"
  CASE Sys_gl:         RESULTIS "sys(Sys_gl)"
  CASE Sys_globin:     RESULTIS "sys(Sys_globin)"
  CASE Sys_graphics:   RESULTIS "sys(Sys_graphics)"
  CASE Sys_incdcount:  RESULTIS "sys(Sys_incdcount)"
  CASE Sys_interpret:  RESULTIS "sys(Sys_interpret)"
  CASE Sys_loadseg:    RESULTIS "sys(Sys_loadseg)"
  CASE Sys_lockirq:    RESULTIS "sys(Sys_lockirq)"
  CASE Sys_putsysval:  RESULTIS "sys(Sys_putsysval)"
  CASE Sys_rti:        RESULTIS "sys(Sys_rti)"
  CASE Sys_saveregs:   RESULTIS "sys(Sys_saveregs)"
  CASE Sys_setprefix:  RESULTIS "sys(Sys_setprefix)"
  CASE Sys_setst:      RESULTIS "sys(Sys_setst)"
  CASE Sys_settracing: RESULTIS "sys(Sys_settracing)"
  CASE Sys_settrcount: RESULTIS "sys(Sys_settrcount)"
  CASE Sys_shellcom:   RESULTIS "sys(Sys_shellcom)"
  CASE Sys_sound:      RESULTIS "sys(Sys_sound)"
  CASE Sys_tally:      RESULTIS "sys(Sys_tally)"
  CASE Sys_tracing:    RESULTIS "sys(Sys_tracing)"
  CASE Sys_trpush:     RESULTIS "sys(Sys_trpush)"
  CASE Sys_unloadseg:  RESULTIS "sys(Sys_unloadseg)"
  CASE Sys_unlockirq:  RESULTIS "sys(Sys_unlockirq)"
  CASE Sys_waitirq:    RESULTIS "sys(Sys_waitirq)"
  CASE Sys_watch:      RESULTIS "sys(Sys_watch)"
  DEFAULT:             host_fail("sys has no operation %n", operation)
}

LET sdl_request(operation, a, b, c, d, e, f) = host_sdl(@operation)

LET rare_operation(operation, a, b, c, d, e, f, g) = VALOF SWITCHON operation INTO
{ CASE Sys_quit:          RESULTIS host_stop(a)
  CASE Sys_flt:           RESULTIS radius(b, c, d)
  CASE Sys_muldiv:        RESULTIS host_muldiv(a, b, c, @result2)
  CASE Sys_intflag:       RESULTIS FALSE

  // The answers of a plain Cintcode system on Linux, which is what programs should assume.
  CASE Sys_platform:      RESULTIS linux_platform
  CASE Sys_getbuildno:    result2 := 0; RESULTIS bld_linux
  CASE Sys_getprefix:     RESULTIS ""
  CASE Sys_setraster:     RESULTIS FALSE
  CASE Sys_setcount:      RESULTIS not_counting

  CASE Sys_getvec:        RESULTIS host_getvec(a)
  CASE Sys_freevec:       RESULTIS host_freevec(a)
  CASE Sys_inc:           !a := !a + b; RESULTIS !a
  CASE Sys_memmovewords:  move_words(a, b, c); RESULTIS 0
  CASE Sys_memmovebytes:  move_bytes(a, b, c); RESULTIS 0

  CASE Sys_sardch:        RESULTIS host_readbyte(host_standard(standard_input))
  CASE Sys_pollsardch:    RESULTIS poll_keyboard()
  CASE Sys_sawrch:        host_writebyte(host_standard(standard_output), a); RESULTIS 0

  CASE Sys_openread:      RESULTIS open_into(c, a, mode_read, b)
  CASE Sys_openwrite:     RESULTIS open_into(b, a, mode_write, 0)
  CASE Sys_openappend:    RESULTIS open_into(b, a, mode_append, 0)
  CASE Sys_openreadwrite: RESULTIS open_into(b, a, mode_update, 0)
  CASE Sys_close:         RESULTIS host_close(!a)
  CASE Sys_read:          RESULTIS read_bytes(!a, b, c)
  CASE Sys_write:         write_bytes(!a, b, c); host_flush(!a); RESULTIS c
  CASE Sys_seek:          RESULTIS host_seek(!a, 0, b)
  CASE Sys_tell:          RESULTIS tell(!a)
  CASE Sys_filesize:      RESULTIS file_size(!a)
  CASE Sys_deletefile:    RESULTIS -host_delete(a)
  CASE Sys_renamefile:    RESULTIS -host_rename(a, b)
  CASE Sys_filemodtime:   RESULTIS modification_time(a, b)

  CASE Sys_cputime:       RESULTIS host_cputime()
  CASE Sys_datstamp:      RESULTIS read_stamp(a, 0)
  CASE Sys_delay:         host_delay(a); RESULTIS 0

  CASE Sys_sdl:           RESULTIS sdl_request(a, b, c, d, e, f, g)
  CASE Sys_joy:           RESULTIS FALSE

  DEFAULT:                unavailable(name_of(operation))
}
