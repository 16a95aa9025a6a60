static { total: 0 }
let Add(n) be
{ test n = 0 ifso return ifnot total _ total + n }
