#!/usr/bin/env bash
# Prints the two tables of docs/density.md for the BCPL files given.
# It runs bcplc and ocode2bcode from PATH. WORD_SIZE overrides the word size of 16.
# A file that does not compile, such as one with floats at 16 bits, is reported and left out.
set -euo pipefail

if [ $# -eq 0 ]; then
    echo "usage: $0 SOURCE..." >&2
    exit 2
fi

for source in "$@"; do
    if ocode=$(bcplc -w "${WORD_SIZE:-16}" --message-format short --emit ocode "$source") &&
        stats=$(ocode2bcode - --stats -o /dev/null <<<"$ocode"); then
        printf 'file %s\n%s\n' "${source##*/}" "$stats"
    else
        echo "$source is left out" >&2
    fi
done | awk '
    function share(saved, whole) { return sprintf("%.1f%%", whole ? 100 * saved / whole : 0) }
    function row(name, plain, compacted, optimised) {
        print "| " name " | " plain " | " compacted " | " optimised " | " share(plain - optimised, plain) " |"
    }
    BEGIN { print "| program | `-O0 --no-compact` | `-O0` | default | saved |\n|---|--:|--:|--:|--:|" }
    /^file / { file = substr($0, 6); next }
    /^plain translation/ { plain = $NF; all_plain += plain }
    /^compaction/ { compacted = $(NF - 2); all_compacted += compacted }
    /^all steps/ { all_optimised += $(NF - 2); row(file, plain, compacted, $(NF - 2)) }
    /%$/ {
        step = $0
        sub(/  .*/, "", step)
        if (!(step in saved)) steps[++count] = step
        saved[step] += $(NF - 1)
    }
    END {
        row("total", all_plain + 0, all_compacted + 0, all_optimised + 0)
        print "\n| step | words saved | share |\n|---|--:|--:|"
        for (i = 1; i <= count; i++) print "| " steps[i] " | " saved[steps[i]] " | " share(saved[steps[i]], all_plain) " |"
    }'
