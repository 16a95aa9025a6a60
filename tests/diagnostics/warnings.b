GET "libhdr"

LET start() BE
{ LET p, q = 1, 2
  LET v = VEC 1
  p, q := q, p
  v!0, v!1 := v!1, v!0
  p, q := p + q, p
  IF p = 0 DO writen(1 / 0)
}
$<Debug
