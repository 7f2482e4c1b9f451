#!/bin/sh
# Usage: bundle.sh SOURCE_ROOT server/dashboard/FILE...
# Prints C source that defines what files.h declares.
set -eu
cd "$1"
shift
number=0
rows=
for file; do
    number=$((number + 1))
    symbol=ss_dashboard_file_$number
    sh server/embed.sh "$symbol" "$file"
    rows="$rows    {\"${file#server/dashboard/}\", $symbol, sizeof $symbol},
"
done
printf '\n#include "server/dashboard/files.h"\n\n'
printf 'const ss_dashboard_file ss_dashboard_files[] = {\n%s    {NULL, NULL, 0},\n};\n' "$rows"
