#!/usr/bin/env bash
# usage: slurm.sh DIRECTORY SHARDS SEED [OPTIONS OF CHECK...]
# Submits a campaign as a Slurm array, and a job that merges it. DIRECTORY is on a shared disk.
# The jobs run in the current directory, so relative paths mean what they do here.
set -eu
directory=$1 shards=$2 seed=$3
shift 3
# shellcheck source=examples/campaign/directory.sh
source "$(dirname "$(readlink -f "$0")")/directory.sh"
claim_directory "$directory" "$shards" "$seed" "$@"
# A shard that never starts must be missing, and not stand as it was last time.
rm -f "$directory"/shard-*.json

check=$(printf '%q ' impcheck check --seed "$seed" "$@")
out=$(printf %q "$directory")
logs=${directory//%/%%} # Slurm gives a lone % a meaning.
task=\$SLURM_ARRAY_TASK_ID
array=$(sbatch --parsable --output "$logs/shard-%a.log" --array "1-$shards" --requeue \
  --wrap "$check --shard $task/$shards --report $out/shard-$task.json")
# A shard that finds a counterexample exits 1, so the merge waits for any end.
sbatch --output "$logs/merge.log" --dependency "afterany:${array%%;*}" \
  --wrap "impcheck merge $out/shard-*.json --report $out/report.json --html $out/report.html"
