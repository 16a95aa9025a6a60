program integers(output);
(* Integers have 64 bits, and division rounds toward zero. *)
var i, f, seed, prime: integer;
begin
  f := 1;
  for i := 1 to 21 do
  begin
    f := f * i;
    if i > 11 then writeln(i:2, f:21, -f div 1001:21, -f mod 1001:6)
  end;
  prime := 2 * sqr(16384 * 2) - 1;
  seed := 1;
  for i := 10000 downto 1 do seed := seed * 16807 mod prime;
  writeln(seed, seed - prime * 4:12, abs(1 - prime * prime):20);
  writeln(7 div (-2):3, (-7) mod 2:3, succ(prime):11, pred(-prime - 1):12);
  if odd(prime) and (prime + 1 > prime) and not (f >= 0) then writeln(1:0, 2:-3, 3:1)
end.
