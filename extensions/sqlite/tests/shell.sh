#!/bin/sh
# The stock sqlite3 shell loads the extension, imports a CSV file, selects walks and stops on Ctrl-C.
# Usage: shell.sh SQLITE3 EXTENSION
set -eu
shell=$1
extension=$2
example=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

"$shell" -init /dev/null -bail -cmd ".load '$extension'" < "$example/transfers.sql" > rows
diff "$example/transfers.expected" rows

printf '%s\n' source,target,label 1,2,h 2,3,h 2,3,s 1,3,x > edge.csv
"$shell" -init /dev/null -bail :memory: ".load '$extension'" '.import --csv edge.csv edge' \
    "SELECT * FROM shortest_walks('edge', 'h/(h|s)', 1, 3)" > rows
printf '%s\n' '1|3|2|[1,2]|[1,2,3]' '1|3|2|[1,3]|[1,2,3]' | diff - rows

# This has 2^60 walks. The running statement makes the file `started`, so the signal cannot come too soon.
"$shell" -init /dev/null :memory: ".load '$extension'" \
    'CREATE TABLE edge AS SELECT value / 2 AS source, value / 2 + 1 AS target FROM generate_series(0, 119)' \
    "SELECT count(*) FROM shortest_walks('edge', '.+', 0, 60) WHERE (SELECT writefile('started', 'x'))" \
    2> complaint &
running=$!
while [ ! -e started ]; do
    kill -0 "$running"
    sleep 0.05
done
kill -INT "$running"
if wait "$running"; then
    echo 'the shell ignored the interrupt' >&2
    exit 1
fi
grep interrupted complaint
