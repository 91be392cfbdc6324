#!/usr/bin/env bash
# Runs a sweep on two ranks of Open MPI, kills one, resumes, and compares what is gathered with a plain sweep.
# The ranks run on this machine and talk over loopback only. Open MPI is installed if it is missing.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'kill $(jobs -p) 2> /dev/null || true; rm -rf "$work"' EXIT
cd "$work"

fail() { echo "check-cluster: $1" >&2; exit 1; }
quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log" >&2; fail "this failed: $*"; }; }
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

if ! command -v mpirun > /dev/null; then
    command -v apt-get > /dev/null || fail "install Open MPI, so that mpirun is on the path"
    quietly as_root apt-get update
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends openmpi-bin
fi

quietly dotnet build "$root/src/Cli"
tool=$(dotnet msbuild "$root/src/Cli" -getProperty:TargetPath)

points=120
sweep=(dotnet "$tool" sweep "$root/examples/kuramoto.toml" --vary K=0.5:2:10 --vary sigma=0.5:1:12 --csv)

# mpirun listens on every interface, whichever it talks over. So where Linux allows, it gets a network of its own.
apart=(unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' apart)
"${apart[@]}" true 2> /dev/null || apart=(env)

# Open MPI 4 and 5 name their settings differently. Each rank leaves its process number, to be killed by.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo OMPI_MCA_plm=isolated PRTE_MCA_if_include=lo
# shellcheck disable=SC2016
ranks=("${apart[@]}" mpirun --host localhost:2 --oversubscribe -n 2
    sh -c 'echo $$ > "rank$OMPI_COMM_WORLD_RANK" && exec "$@"' rank
    "${sweep[@]}" --results results --shard auto --threads 1)

stored() { find results/points -name '*.json' 2> /dev/null | sort || true; }

"${ranks[@]}" > first.log 2>&1 &
launcher=$!
until [[ -s rank1 ]] && (($(stored | wc -l) >= points / 10)); do
    kill -0 "$launcher" 2> /dev/null || { cat first.log >&2; fail "mpirun ended before it could be disturbed"; }
    sleep 0.02
done
kill -KILL "$(cat rank1)"
if wait "$launcher"; then
    fail "mpirun did not notice that a rank was killed"
fi

# A point that was solved again would have another time of solving, and so another checksum.
stored | xargs cksum > kept
(($(wc -l < kept) < points)) || fail "the kill came too late to test anything"
echo "ok: a killed rank left $(wc -l < kept) of $points points"

quietly "${ranks[@]}"
! grep -q damaged log || fail "the kill damaged a point"
(($(stored | wc -l) == points)) || fail "the resumed ranks did not store all points"
stored | xargs cksum > all
! grep -qvxFf all kept || fail "a stored point was solved again"
echo "ok: the resumed ranks solved the others, and none twice"

"${sweep[@]}" --results results --plot gathered.svg > gathered.csv
"${sweep[@]}" --plot plain.svg > plain.csv
stored | xargs cksum | cmp -s - all || fail "gathering solved a point again"
cmp gathered.csv plain.csv || fail "the gathered rows are not those of a plain sweep"
cmp gathered.svg plain.svg || fail "the gathered plot is not that of a plain sweep"
echo "ok: the gathered rows and plot are those of a plain sweep"
