(*$d-*)
program words(output);
(* Strings and records are copied and compared whole. *)
type name = packed array [1..6] of char;
     entry = record word: name; rank: integer end;
var list: array [1..5] of entry; held: entry; i, j, n: integer;

procedure add(w: name);
begin
  n := n + 1;
  list[n].word := w; list[n].rank := n;
  w[1] := '?'
end;

begin
  n := 0;
  add('pear  '); add('apple '); add('it''s  '); add('peach '); add('apples');
  for i := 1 to n - 1 do
    for j := n downto i + 1 do
      if list[j].word < list[j - 1].word then
      begin held := list[j]; list[j] := list[j - 1]; list[j - 1] := held end;
  for i := 1 to n do
    with list[i] do
    begin
      write(rank:1, word:8, word:3, '|':2, word[2]);
      if word = 'peach ' then write(' =');
      if word >= 'it''s  ' then write(' >=');
      writeln
    end
end.
