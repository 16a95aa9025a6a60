program hanoi(output);
(* Recursion, value parameters and a global count. *)
var moves: integer;

procedure move(discs, source, target: integer);
begin
  if discs > 0 then
  begin
    move(discs - 1, source, 6 - source - target);
    moves := moves + 1;
    writeln(moves:2, ': disc ', discs:1, ' from ', source:1, ' to ', target:1);
    move(discs - 1, 6 - source - target, target)
  end
end;

begin
  moves := 0;
  move(3, 1, 3)
end.
