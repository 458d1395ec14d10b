// What users stored with a released version still opens.
#include <gmock/gmock.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using Released = ShellTest;

TEST_F(Released, SavedCasesStillShowTheirFaults) {
  const Finished run = sh(R"sh(for file in corpus/released/*/cases/*.imp; do
    impcheck check "$file" >/dev/null; sound=$?
    impcheck check "$file" --fault "$(basename "$file" .imp)" >/dev/null; echo "$sound $?"
  done | sort -u)sh");
  EXPECT_EQ(run.out, "0 1\n") << run.err;
}

TEST_F(Released, ReportsOpenWithAllThatTheyHadThen) {
  for (const auto& [reports, merged] : {std::pair{"232f036/shard-?.json", "232f036/merged.json"},
                                        {"42655fa/shard-?.json", "42655fa/merged.json"},
                                        {"42655fa/target.json", "42655fa/target.json"},
                                        {"42655fa/pass.json", "42655fa/pass.json"}}) {
    const std::string folder = "corpus/released/";
    const Json now = sh("impcheck merge --json " + folder + reports).json().flatten();
    const Json then = parse_json(read(folder + merged)).flatten();
    for (const auto& [key, value] : then.items())
      EXPECT_EQ(now.value(key, Json()), value) << merged << key;
  }
}

TEST_F(Released, ATargetsCasesGiveTheFilesThatTheyGaveThen) {
  write("faulty",
        R"([ "$1" != --version ] && sed -i '/^void test/,/^}/s/ % / \/ /' "$2" && tcc "$@")");
  for (const auto& entry :
       std::filesystem::directory_iterator(project_file("corpus/released/42655fa/target-cases"))) {
    std::filesystem::path file = entry.path();
    if (file.extension() != ".imp") continue;
    const Json report = sh("impcheck check --json --target cc --tool \"sh $PWD/faulty\" " +
                           shell_quoted(file.string()))
                            .json();
    EXPECT_EQ(report["properties"][0]["counterexample"]["source"],
              read_bytes(file.replace_extension(".c.txt")));
  }
}

TEST_F(Released, ATargetFileAndALearntTemplateStillDriveTheirTools) {
  const std::string check = "impcheck check --seed 1 --cases 20 --timeout 60s ";
  EXPECT_EQ(sh(check + "--target corpus/released/42655fa/wide.target").status, 0);
  const std::string stand_in =
      shell_quoted(project_file("tests/subjects/stand_in/stand_in.py").string());
  EXPECT_EQ(sh(check + "--syntax corpus/released/42655fa/learnt.syntax --exec " +
               shell_quoted("/usr/bin/python3 -BSE " + stand_in + " {} pascal,begin,declare"))
                .status,
            0);
}

TEST_F(Released, EveryPropertyStillHasItsId) {
  const Finished run =
      sh("xargs -n 1 impcheck list --property <corpus/released/42655fa/properties.txt >/dev/null");
  EXPECT_EQ(run.status, 0) << run.err;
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
