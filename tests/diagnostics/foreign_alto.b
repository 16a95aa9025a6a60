get "streams.d"
external [ Puts; dsp ]
let Main() be
[ for i = 1 to 3 do Puts(dsp, $x) ]
