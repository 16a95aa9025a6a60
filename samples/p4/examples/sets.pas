program sets(output);
(* Every operation on sets, on both sides of bit 32. *)
type numbers = set of 0..47;
var primes, odds, all: numbers; i, j: integer;

procedure show(s: numbers);
var i: integer;
begin
  for i := -1 to 50 do if i in s then write(i:3);
  writeln
end;

begin
  all := []; odds := [];
  for i := 2 to 47 do
  begin all := all + [i]; if odd(i) then odds := odds + [i] end;
  primes := all;
  for i := 2 to 6 do
    for j := i to 47 div i do primes := primes - [i * j];
  show(primes);
  show(odds - primes);
  show(primes * [0, 2, 31, 32, 33, 47]);
  if primes <= all then write(' within');
  if primes >= odds then write(' wrong');
  if primes <= odds then write(' wrong');
  if primes - odds = [2] then write(' even');
  if all <> all - [40] then write(' differ');
  writeln
end.
