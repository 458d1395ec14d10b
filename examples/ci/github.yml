# For .github/workflows/impcheck.yml in a copy of this project.
# To gate an implementation of your own, add --subject or --exec to the check.
name: impcheck
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - run: >-
          scripts/impcheck check --seed "$GITHUB_RUN_ID" --cases 100000 --corpus corpus/regressions
          --shard ${{ matrix.shard }}/2 --report shard-${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            shard-*.json
            corpus/regressions

  merge:
    needs: check
    if: always()
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - run: >-
          scripts/impcheck merge shard-*.json --junit report.xml --html report.html
          --markdown "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report.*

  # The programs under this folder must mean what they meant before the pull request.
  equiv:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.base.sha }}
          path: base
      - run: >-
          scripts/impcheck equiv base/corpus/loops/linear corpus/loops/linear
          --require-proof --time 10m --markdown "$GITHUB_STEP_SUMMARY"
  fuzz:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: scripts/fuzz --runs 100000
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: findings
          path: corpus/fuzz

  speed:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/bench --against "origin/$GITHUB_BASE_REF"
