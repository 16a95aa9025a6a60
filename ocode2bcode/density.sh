#!/usr/bin/env bash
# Prints the two tables of docs/density.md for the BCPL files given. A folder stands for
# its .b files, which share a row.
# It runs bcplc and ocode2bcode from PATH. WORD_SIZE overrides the word size of 16,
# but for the Intcode, which the programs in samples/ translate and count.
# A file that does not compile, such as one with floats at 16 bits, is reported and left out.
set -euo pipefail

if [ $# -eq 0 ]; then
    echo "usage: $0 SOURCE_OR_FOLDER..." >&2
    exit 2
fi

samples=$(dirname "$0")/../samples

measure_intcode() {
    bcplc -w 16 --library classic --message-format short --emit ocode "$1" |
        bcplc --run "$samples"/ocode2intcode/*.b |
        bcplc --run "$samples"/intcode/*.b -- --size
}

measure() {
    local ocode intcode
    ocode=$(bcplc -w "${WORD_SIZE:-16}" --message-format short --emit ocode "$1") &&
        intcode=$(measure_intcode "$1" 2>/dev/null) &&
        ocode2bcode - --stats -o /dev/null <<<"$ocode" &&
        echo "$intcode" || echo "$1 is left out" >&2
}

for name in "$@"; do
    if [ -d "$name" ]; then
        for source in "${name%/}"/*.b; do measure "$source"; done
    else
        measure "$name"
    fi
    echo "row $name"
done | awk '
    function share(saved, whole) { return sprintf("%.1f%%", whole ? 100 * saved / whole : 0) }
    function row(name, plain, compacted, optimised, intcode) {
        printf "| %s | %d | %d | %d | %s | %d |\n",
            name, plain, compacted, optimised, share(plain - optimised, plain), intcode
    }
    BEGIN {
        print "| program | `-O0 --no-compact` | `-O0` | default | saved | Intcode |"
        print "|---|--:|--:|--:|--:|--:|"
    }
    /second words for labels$/ { all_labels += $1 }
    /words at 16 bits$/ { intcode += $1; all_intcode += $1 }
    /^plain translation/ { plain += $NF; all_plain += $NF }
    /^compaction/ { compacted += $(NF - 2); all_compacted += $(NF - 2) }
    /^all steps/ { optimised += $(NF - 2); all_optimised += $(NF - 2) }
    /^row / {
        if (plain) row(substr($0, 5), plain, compacted, optimised, intcode)
        plain = compacted = optimised = intcode = 0
        next
    }
    /%$/ {
        step = $0
        sub(/  .*/, "", step)
        if (!(step in saved)) steps[++count] = step
        saved[step] += $(NF - 1)
    }
    END {
        row("total", all_plain + 0, all_compacted + 0, all_optimised + 0, all_intcode + 0)
        print "\nOf the Intcode, " all_labels + 0 " words are the second words of references to labels."
        print "\n| step | words saved | share |\n|---|--:|--:|"
        for (i = 1; i <= count; i++) print "| " steps[i] " | " saved[steps[i]] " | " share(saved[steps[i]], all_plain) " |"
    }'
