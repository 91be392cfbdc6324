#!/usr/bin/env bash
# Redraws the two figures of Crisan and McMurray's paper, and the other figures of the workbench, and prints their tables.
# Usage: scripts/paper-figures.sh [FOLDER]    (docs/figures by default)
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
figures=${1:-$root/docs/figures}
mkdir -p "$figures"

dotnet build "$root/src/Cli" --configuration Release --verbosity quiet >&2
mccub() { dotnet "$root/src/Cli/bin/Release/net10.0/McCub.Cli.dll" "$@"; echo; }

# Example 1: (x, T, gamma, q, r) = (0.5, 10, 4.5, 2, 3), against the closed form.
mccub converge "$root/examples/exponential-mean.toml" --exact call=11013.232897403357 \
    --steps 4,6,8,11,16,23,32,45,64,91,128,181,256,362,512,724,1024 --degree 5 --gamma 4.5 \
    --method taylor,lagrange --order 2,3 --partition kusuoka,modified-kusuoka \
    --plot "$figures/example-1.svg"

# Example 2: (x1, x2, T, gamma, r) = (1, 0.5, 1, 4.5, 4), against the value in examples/references.json.
# The paper states no q, so it is that of example 1.
mccub converge "$root/examples/hoermander.toml" --output call --exact call=2.5138355 \
    --steps 5,6,7,8,11,16,23,32,45,64,91,128 --degree 5 --gamma 4.5,4.5, --nodes 20000,20000,16000000 \
    --method taylor,lagrange,particles --order 2,4, --partition kusuoka,modified-kusuoka,uniform \
    --plot "$figures/example-2.svg"

# The orders of the three formulas on a smooth output.
mccub converge "$root/examples/kuramoto.toml" --output coherence --exact coherence=0.803226394028 \
    --steps 4,8,16,32,64,128,256 --degree 3,5,7 --plot "$figures/orders.svg"

mccub sweep "$root/examples/phase-transition.toml" --vary sigma=0.6:1.2:25 --tol 1e-3 --plot "$figures/phase-transition.svg"
