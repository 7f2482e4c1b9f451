#!/bin/sh
# Usage: embed.sh NAME FILE
# Prints C source that defines NAME as the file's bytes and NAME_size as their number.
set -eu
bytes=$(od -An -v -tu1 "$2")
printf '#include <stddef.h>\n\nconst unsigned char %s[] = {\n' "$1"
printf '%s\n' "$bytes" | sed 's/[0-9][0-9]*/&,/g'
printf '};\nconst size_t %s_size = sizeof %s;\n' "$1" "$1"
