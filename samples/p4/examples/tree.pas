program tree(input, output);
(* Pointers, records, var parameters, and the heap's mark and release. *)
type link = ^node;
     node = record key, count: integer; left, right: link end;
var root, first, heap: link; n: integer;

procedure insert(var t: link; k: integer);
begin
  if t = nil then
  begin
    new(t);
    with t^ do begin key := k; count := 1; left := nil; right := nil end
  end
  else if k < t^.key then insert(t^.left, k)
  else if k > t^.key then insert(t^.right, k)
  else t^.count := t^.count + 1
end;

procedure print(t: link; indent: integer);
begin
  if t <> nil then
    with t^ do
    begin
      print(left, indent + 4);
      writeln(key:indent, count:2);
      print(right, indent + 4)
    end
end;

begin
  mark(heap);
  root := nil;
  read(n);
  while n <> 0 do begin insert(root, n); read(n) end;
  print(root, 4);
  first := root;
  release(heap);
  new(root);
  if root = first then writeln('reused')
end.
