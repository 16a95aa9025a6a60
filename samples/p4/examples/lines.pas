(*$d-*)
program lines(input, output);
(* Characters, line ends, and the buffer variables. *)
var c: char; x, y: real; count, total: integer;
begin
  readln(x, y);
  writeln(x * y);
  total := 0;
  while not eof(input) do
  begin
    count := 0;
    while (input^ = ' ') and not eoln(input) do get(input);
    while not eoln(input) do
    begin
      read(c);
      if (c >= 'a') and (c <= 'y') then c := succ(c);
      output^ := c; put(output);
      count := count + 1
    end;
    readln;
    writeln(count:4);
    total := total + count
  end;
  writeln(total:1, ' characters')
end.
