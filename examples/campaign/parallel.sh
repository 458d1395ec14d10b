#!/usr/bin/env bash
# usage: parallel.sh DIRECTORY SHARDS SEED [OPTIONS OF CHECK...]
# Runs a campaign with GNU parallel, and merges it. Run it again after any loss: it resumes.
# MACHINES names a file for --sshloginfile; each machine in it needs impcheck on its PATH.
set -eu
directory=$1 shards=$2 seed=$3
shift 3
[[ $directory == /* ]] || directory=./$directory
machines=(--jobs "${JOBS:-100%}")
[[ -z ${MACHINES:-} ]] || machines+=(--sshloginfile "$MACHINES")

# A shard is done once it has a verdict (0, 1 or 3) and says that it is complete. Its report comes
# back on standard output, so the machines need no shared disk.
check=$(printf '%q ' impcheck check --jobs 1 --json --seed "$seed" "$@")
# GNU parallel resumes by job number alone, so a directory serves one command only.
# shellcheck source=examples/campaign/directory.sh
source "$(dirname "$(readlink -f "$0")")/directory.sh"
claim_directory "$directory" "$shards" "$seed" "$@"
# GNU parallel reads a meaning into many a name, so it gets the directory under a plain one.
links=$(mktemp -d)
trap 'rm -rf "$links"' EXIT
ln -s "$(readlink -f "$directory")" "$links/out"
job="$check --shard @@/$shards | grep '\"complete\":true'"
seq "$shards" | parallel --will-cite "${machines[@]}" -I @@ --joblog "$links/out/joblog" \
  --resume-failed --results "$links/out/@@.out" "$job" >/dev/null || {
  cat "$directory"/*.out.err 2>/dev/null | sort -u >&2
  echo "Some shards did not finish. Run the same command again to resume." >&2
  exit 3
}
reports=()
for shard in $(seq "$shards"); do reports+=("$directory/$shard.out"); done
impcheck merge "${reports[@]}" --report "$directory/report.json" --html "$directory/report.html"
