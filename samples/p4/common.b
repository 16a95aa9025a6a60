// The sections that this program shares with the other machines.

GET "../common/arguments.b"
.
GET "../common/report.b"
.
GET "../common/text.b"
.
GET "../common/source.b"
.
GET "../common/running.b"
