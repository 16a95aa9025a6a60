// With its own header, a program's global 4 need not be clihook.
GLOBAL { start: 1; helper: 4; writes: 89 }
LET helper() BE writes("helper*n")
LET start() BE { writes("start*n"); helper() }
