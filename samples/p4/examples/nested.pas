program nested(output);
(* Static links, through recursion at three levels. *)
var total: integer;

function outer(n: integer): integer;
var a: integer;

  procedure middle(m: integer);
  var b: integer;

    procedure inner(var x: integer; k: integer);
    begin
      x := x + k; a := a + b; total := total + n;
      if k > 0 then middle(k - 1)
      else if n > 1 then b := b + outer(n - 1)
    end;

  begin
    b := 10 * m + n;
    inner(b, m);
    writeln(n:2, m:2, a:5, b:5, total:4)
  end;

begin
  a := n;
  middle(2);
  outer := a
end;

function add(x, y: integer): integer;
begin add := x + y end;

begin
  total := 0;
  writeln(total + add(add(1, 2), add(outer(2), total)))
end.
