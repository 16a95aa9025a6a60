// The 370's controls over things that do not exist here: carriage control, records padded with
// blanks, loaded modules, post-mortems and the BREAK key. Programs set them as a matter of course.

SECTION "settings"
GET "libhdr"
GET "host"

LET incontrol() BE RETURN
LET outcontrol() BE RETURN
LET triminput() BE RETURN
LET setwindow() BE RETURN
LET binaryinput() BE RETURN
LET wrapoutput() BE RETURN
LET unloadall() BE RETURN
LET closelibrary() BE RETURN
LET setpm() BE RETURN
LET setbreak() BE RETURN

LET isbreak() = FALSE

LET errorreset() = TRUE

// The 370's answer too, when it had not marked the stack.
LET stackhwm() = 0
