#!/usr/bin/env bash
# usage: slurm.sh DIRECTORY SHARDS SEED [OPTIONS OF CHECK...]
# Submits a campaign as a Slurm array, and a job that merges it. DIRECTORY is on a shared disk.
set -eu
directory=$1 shards=$2 seed=$3
shift 3
mkdir -p "$directory"

check=$(printf '%q ' impcheck check --seed "$seed" "$@")
task=\$SLURM_ARRAY_TASK_ID
array=$(sbatch --parsable --chdir "$directory" --array "1-$shards" --requeue \
  --wrap "$check --shard $task/$shards --report shard-$task.json")
# A shard that finds a counterexample exits 1, so the merge waits for any end.
sbatch --chdir "$directory" --dependency "afterany:${array%%;*}" \
  --wrap 'impcheck merge shard-*.json --report report.json --html report.html'
