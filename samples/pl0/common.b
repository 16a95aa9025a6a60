// The sections that this program shares with the machines.

GET "../common/arguments.b"
.
GET "../common/report.b"
.
GET "../common/text.b"
.
GET "../common/source.b"
.
GET "../common/running.b"
.
GET "../pcode/code.b"
.
GET "../pcode/stack.b"
.
GET "../pcode/trace.b"
.
GET "../pcode/pm0.b"
.
GET "../pcode/wirth.b"
.
GET "../common/names.b"
