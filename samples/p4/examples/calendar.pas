program calendar(output);
(* Enumerations, case with gaps in its labels, and goto. *)
label 1;
type month = (jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec);
var m: month; year, weekday, unlucky: integer;

function days(m: month; year: integer): integer;
begin
  case m of
    apr, jun, sep, nov: days := 30;
    feb: if year mod 4 = 0 then days := 29 else days := 28;
    jan, mar, may, jul, aug, oct, dec: days := 31
  end
end;

begin
  weekday := 6; (* of 13 January 2001, counting from Sunday *)
  for year := 2001 to 2099 do
  begin
    unlucky := 0;
    write(year:4);
    for m := jan to dec do
    begin
      if weekday = 5 then begin write(ord(m) + 1:3); unlucky := unlucky + 1 end;
      weekday := (weekday + days(m, year)) mod 7
    end;
    case unlucky * 2 - 3 of
      -1: writeln(' once');
      1: writeln(' twice');
      3: begin writeln(' thrice'); goto 1 end
    end
  end;
1: writeln('done')
end.
