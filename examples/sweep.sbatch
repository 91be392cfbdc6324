#!/bin/bash
#SBATCH --job-name=mccub
#SBATCH --array=0-7
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=01:00:00
#SBATCH --output=mccub-%A_%a.log
#
# A sweep as a Slurm job array. From this folder, which all nodes must see:
#
#     sbatch --wait sweep.sbatch             each task solves its share; submit it again to resume
#     bash sweep.sbatch > transition.csv     gathers the points, solves any that are missing, and draws them
set -euo pipefail

sweep=(mccub sweep phase-transition.toml --vary sigma=0.6:1.2:200 --tol 1e-3 --results transition --csv)

if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
    "${sweep[@]}" --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}"
else
    "${sweep[@]}" --plot transition.svg
fi
