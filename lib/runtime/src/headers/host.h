// What the library's own sections share: the host calls, and the private routines.

EXTERNAL
{ host_stop: "$host.stop"; host_fail: "$host.fail"
  host_getvec: "$host.getvec"; host_freevec: "$host.freevec"
  host_enquire: "$host.enquire"; host_argument: "$host.argument"
  host_movewords: "$host.movewords"; host_movebytes: "$host.movebytes"

  host_standard: "$host.standard"; host_open: "$host.open"; host_close: "$host.close"
  host_writebyte: "$host.writebyte"; host_flush: "$host.flush"
  host_readbyte: "$host.readbyte"; host_unreadbyte: "$host.unreadbyte"; host_ready: "$host.ready"
  host_seek: "$host.seek"; host_tell: "$host.tell"; host_length: "$host.length"
  host_reread: "$host.reread"; host_delete: "$host.delete"; host_rename: "$host.rename"

  host_clock: "$host.clock"; host_cputime: "$host.cputime"; host_delay: "$host.delay"
  host_muldiv: "$host.muldiv"; host_maths: "$host.maths"; host_sdl: "$host.sdl"

  host_level: "$host.level"; host_longjump: "$host.longjump"; host_aptovec: "$host.aptovec"
  host_rootco: "$host.rootco"; host_startco: "$host.startco"; host_callco: "$host.callco"
  host_cowait: "$host.cowait"; host_resumeco: "$host.resumeco"; host_changeco: "$host.changeco"
  host_instrcount: "$host.instrcount"; host_stackinfo: "$host.stackinfo"
}

// A program that makes streams of its own gets a library that looks for them.
$<OWN_STREAMS
EXTERNAL
{ host_writebyte: "$write_any"; host_flush: "$flush_any"; host_close: "$close_any"
  host_readbyte: "$read_any"; host_unreadbyte: "$unread_any"; host_ready: "$ready_any"
}
$>OWN_STREAMS

MANIFEST
{ // The arguments of host_standard, host_open, host_enquire and host_stackinfo.
  standard_input = 0; standard_output; standard_error; standard_command_line
  mode_read = 1; mode_write; mode_update; mode_append
  ask_largest_vector = 0; ask_free_words; ask_heap_words; ask_memory_words; ask_argument_count
  stack_base = 0; stack_end; stack_frame

  // The results of rditem.
  item_error = -1; item_end; item_plain; item_quoted; item_newline; item_semicolon; item_equals

  // A float in the course of being written: it is digits * 10^power.
  number_digits = 0; number_power; number_negative; number_upb = number_negative

  // The unit of the positions that host_seek, host_tell and host_length deal in.
  block_bytes = 4096

  // The bits of a word that belong to its bytes.
  byte_bits = -1 >> (bitsperword MOD 8)

  // Whether a word is too small to count the milliseconds of a day.
  short_stamps = bitsperword < 28
}

// A program may give any public name a meaning of its own, so sections call each other by these.
EXTERNAL
{ write_decimal: "$write_decimal"; expand: "$expand"
  read_bytes: "$read_bytes"; write_bytes: "$write_bytes"
  upper_case: "$upper_case"; compare_strings: "$compare_strings"
  find_key: "$find_key"; read_item: "$read_item"; argument_stream: "$argument_stream"
  read_stamp: "$read_stamp"; rare_operation: "$rare_operation"
  unavailable: "$unavailable"; open_stream: "$open_stream"; close_stream: "$close_stream"
  checked_string: "$checked_string"; string_limit: "$string_limit"; pack_string: "$pack_string"
  decompose: "$decompose"; fixed_length: "$fixed_length"; write_places: "$write_places"
  write_exponent: "$write_exponent"; normalise: "$normalise"; wrote_unusual: "$wrote_unusual"
  skip_to_number: "$skip_to_number"; refuse_utf16: "$refuse_utf16"; after_return: "$after_return"
  read_float: "$read_float"; floats_are_vectors: "$floats_are_vectors"
}
