program reals(output);
(* Reals are doubles. A wide field shows every bit. *)
var x, sum, zero: real; i: integer;
begin
  writeln(0.1, 0.1:28, -0.1:1);
  sum := 0;
  for i := 1 to 1000 do sum := sum + 1 / sqr(i);
  writeln(sum:24, sqrt(6 * sum):24, trunc(-sum * 1000):6);
  x := 1; i := 0;
  while 1 + x > 1 do begin x := x / 2; i := i + 1 end;
  writeln(i:4, x);
  repeat sum := x; x := x / 2; i := i + 1 until x = 0;
  writeln(i:4, sum);
  writeln(6.02e23:12, sqr(6.02e23) - 3:30, abs(2.5 - 5):8, 25 / 100:8, 35 / 4:8);
  zero := 0;
  writeln(1 / zero, -1 / zero, zero, -zero:9)
end.
