# shellcheck shell=bash
# Sourced by the campaign scripts.

# claim_directory DIRECTORY SHARDS SEED [OPTIONS OF CHECK...]
# Records the campaign in DIRECTORY, and refuses one that holds another. Any earlier verdict goes.
claim_directory() {
  local directory=$1 shards=$2 seed=$3 command status=0 said
  shift 3
  command=$(printf '%q ' impcheck check --seed "$seed" "$@")"in $shards shards, from $PWD"
  # What the command names may change too: a program, a subject, or impcheck itself.
  command+=$'\n'$(impcheck --version)$'\n'$(checksums "$@" && echo end)
  mkdir -p "$directory"
  if [[ -e $directory/command && $(<"$directory/command") != "$command" ]] ||
    [[ ! -e $directory/command && -e $directory/joblog ]]; then
    echo "$directory holds another campaign, or its files have changed. Name a new directory." >&2
    head -n 1 "$directory/command" >&2 || true
    exit 2
  fi
  rm -f "$directory/report.json" "$directory/report.html"
  # A moment's run shows a mistyped flag here, and not once in every shard.
  said=$(timeout -k 1 1 impcheck check --seed "$seed" "$@" 2>&1 >/dev/null) || status=$?
  if ((status == 2)); then
    echo "$said" >&2
    exit 2
  fi
  printf '%s\n' "$command" >"$directory/command"
}

# Of the files that the words of these arguments name.
checksums() {
  local words word
  read -r -a words <<<"$*"
  for word in "${words[@]}"; do
    [[ ! -f $word ]] || cksum -- "$word"
  done
}
