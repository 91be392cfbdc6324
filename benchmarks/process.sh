#!/usr/bin/env bash
# The installed tool as a whole process: its start-up against an empty program, and its peak memory on every example.
# It needs Linux and Python 3, and works in a temporary folder.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

dotnet pack "$root" --output feed >&2
dotnet tool install McCub.Tool --tool-path tool --source feed >&2
dotnet new console --output empty >&2
dotnet build empty --configuration Release --output empty/out >&2
dotnet build-server shutdown >&2

python3 - "$root/examples" <<'PYTHON'
import json, os, statistics, subprocess, sys, time

def run(*command):
    began = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0)
    assert status == 0, command
    return time.perf_counter() - began, usage.ru_maxrss / 1024

examples = sys.argv[1]
pairs = [(run("empty/out/empty")[0], run("tool/mccub", "solve", f"{examples}/kuramoto.toml")[0]) for _ in range(31)]
empty, tool = map(statistics.median, zip(*pairs))
print(f"start-up: {tool:.3f} s against {empty:.3f} s, ratio {tool / empty:.1f}")
for name, reference in json.load(open(f"{examples}/references.json")).items():
    seconds, megabytes = run("tool/mccub", "solve", f"{examples}/{name}.toml", "--tol", str(reference["tolerance"]))
    print(f"{name}: {seconds:.2f} s, {megabytes:.0f} MB")
PYTHON
