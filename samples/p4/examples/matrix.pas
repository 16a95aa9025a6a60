program matrix(output, prr);
(* Arrays of arrays as parameters, a variant record, and the file prr. *)
type square = array [1..2, 1..2] of integer;
     figure = record case kind: integer of 1: (side: integer); 2: (radius: real) end;
var m, step: square; i: integer; f: ^figure;

procedure times(a, b: square; var c: square);
var i, j: integer;
begin
  for i := 1 to 2 do
    for j := 1 to 2 do c[i, j] := a[i, 1] * b[1, j] + a[i, 2] * b[2, j]
end;

begin
  step[1, 1] := 1; step[1, 2] := 1; step[2] := step[1]; step[2, 2] := 0;
  m := step;
  for i := 1 to 6 do begin times(m, m, m); writeln(m[1, 2]:16) end;
  new(f, 2);
  f^.kind := 2; f^.radius := m[1, 1] / m[1, 2];
  writeln(prr, 'golden', f^.radius, f^.kind:2, '!')
end.
