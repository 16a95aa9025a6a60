// flags: -D GIVEN
GET "LIBHDR"
$$YES := TRUE; $$NO := FALSE
$$BOTH := $$YES & $$GIVEN            || a comment is no operator
$$TIGHT := $$YES | $$YES & $$NO
$$LOOSE := ($$YES \/ $$YES) /\ $$NO
$$CHOSEN := $$NO -> FALSE,
            NOT $$NO
$$YES := ~$$YES EQV $$NO LET START() BE
$( $<YES WRITES("yes ") $>YES
   $<NO' WRITES("not-no ") $>NO'
   $<BOTH WRITES("both ") $>BOTH
   $<BOTH' WRITES("not-both ") $>BOTH'
   $<TIGHT WRITES("tight ") $>TIGHT
   $<LOOSE this isn't BCPL $>LOOSE
   $<CHOSEN WRITES("chosen ") $>CHOSEN
   WRCH($<GIVEN'x'$>GIVEN); WRCH($<NO' 'y' $>NO')
   NEWLINE()
$)
