program queens(output);
(* Backtracking, with arrays whose bounds are negative. *)
const n = 8;
var column: array [1..n] of integer;
    rising: array [2..16] of integer;
    falling: array [-7..7] of integer;
    row: array [1..n] of integer;
    found, i: integer;

procedure place(r: integer);
var c, k: integer;
begin
  for c := 1 to n do
    if column[c] + rising[r + c] + falling[r - c] = 0 then
    begin
      row[r] := c;
      column[c] := 1; rising[r + c] := 1; falling[r - c] := 1;
      if r < n then place(r + 1)
      else
      begin
        found := found + 1;
        if found mod 30 = 1 then
        begin for k := 1 to n do write(row[k]:2); writeln end
      end;
      column[c] := 0; rising[r + c] := 0; falling[r - c] := 0
    end
end;

begin
  for i := 1 to n do column[i] := 0;
  for i := 2 to 16 do begin rising[i] := 0; falling[i - 9] := 0 end;
  found := 0;
  place(1);
  writeln(found:1, ' solutions')
end.
