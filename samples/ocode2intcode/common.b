// The sections that this program shares with the machines.

GET "../common/arguments.b"
.
GET "../common/report.b"
.
GET "../common/text.b"
.
GET "../common/source.b"
.
GET "../common/names.b"
