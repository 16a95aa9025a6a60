program series(output);
(* The standard functions. *)
var x: real; i: integer;
begin
  writeln(4 * arctan(1):24, exp(1):24, ln(2):24);
  x := 0.001;
  for i := 1 to 8 do
  begin
    writeln(x:10, sin(x):22, cos(x):22, arctan(-x):22);
    writeln(' ':10, exp(-x):22, ln(x):22, sqrt(x):22);
    x := x * 7
  end;
  writeln(sin(1e22):24, cos(4 * arctan(1) / 2):24)
end.
