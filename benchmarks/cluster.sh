#!/usr/bin/env bash
# Times a sweep on one and on two MPI ranks, and the gathering of 100,000 stored points.
#   benchmarks/cluster.sh [TOOL]     TOOL is the installed mccub by default
set -euo pipefail

tool=${1:-mccub}
model=$(cd "$(dirname "$0")/.." && pwd)/examples/kuramoto.toml
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
TIMEFORMAT=%R

seconds() { { time "$@" > "$work/output" 2>&1; } 2>&1; }

on_ranks() {
    rm -rf "$work/few"
    seconds mpirun -n "$1" "$tool" sweep "$model" --vary K=0.5:2:20 --vary sigma=0.5:1:20 --tol 1e-7 \
        --results "$work/few" --shard auto --threads 1
}

for round in 1 2 3 4 5; do
    one=$(on_ranks 1)
    two=$(on_ranks 2)
    awk "BEGIN { printf \"400 points, round $round: one rank $one s, two $two s, ratio %.2f\n\", $one / $two }"
done

many=("$tool" sweep "$model" --vary K=0.5:2:400 --vary sigma=0.5:1:250 --steps 2 --results "$work/many")
echo "100,000 points: solved and stored in $(seconds "${many[@]}" --csv) s"
echo "gathered as CSV in $(seconds "${many[@]}" --csv) s, and as JSON in $(seconds "${many[@]}" --json) s"
echo "the folder takes $(du -sm "$work/many" | cut -f 1) MB"
