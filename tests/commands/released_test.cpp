// What users stored with a released version still opens.
#include <gmock/gmock.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using Released = ShellTest;

TEST_F(Released, SavedCasesStillShowTheirFaults) {
  const Finished run = sh(R"sh(for file in corpus/released/232f036/cases/*.imp; do
    impcheck check "$file" >/dev/null; sound=$?
    impcheck check "$file" --fault "$(basename "$file" .imp)" >/dev/null; echo "$sound $?"
  done | sort -u)sh");
  EXPECT_EQ(run.out, "0 1\n") << run.err;
}

TEST_F(Released, ShardsMergeIntoAllThatTheyGaveThen) {
  const Finished run = sh("impcheck merge corpus/released/232f036/shard-?.json --json");
  EXPECT_EQ(run.status, 1) << run.err;
  const Json now = run.json().flatten();
  const Json then = parse_json(read("corpus/released/232f036/merged.json")).flatten();
  for (const auto& [key, value] : then.items()) EXPECT_EQ(now.value(key, Json()), value) << key;
}

TEST_F(Released, AHistoryIsReadWithItsRenames) {
  const Finished run = sh(
      "impcheck track --history corpus/released/232f036/history.jsonl --baseline previous --json");
  EXPECT_EQ(run.status, 1) << run.err;
  EXPECT_EQ(run.json()["runs"], 2);
  EXPECT_EQ(run.json()["benchmarks"][0]["status"], "slower");
}

TEST_F(Released, ATemplatePrintsAsItDid) {
  EXPECT_EQ(sh("cd corpus/released/232f036; impcheck fmt program.imp --to bash.syntax").out,
            read("corpus/released/232f036/program.bash.txt"));
}

}  // namespace
}  // namespace imp
