// The operations of sys(Sys_joy, ...). There is never a joystick, so each gives FALSE.

MANIFEST { joy_avail = 0; joy_open; joy_close; joy_clear }
