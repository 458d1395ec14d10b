#include <string>
#include <string_view>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "src/support/text.hpp"
#include "tests/language/samples.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

VarSet variables_of(std::string_view list, Names& names) {
  VarSet set;
  for (const std::string_view name : split(list, ' ')) set.insert(names.intern(name));
  return set;
}

std::string live_before(std::string_view text, std::string_view after,
                        std::size_t iterations = Liveness::kIterations) {
  Program program = parse(text);
  const VarSet a = variables_of(after, program.names);
  return show(Liveness().live(program.body(), a, iterations), program.names);
}

std::string optimized(std::string_view text, std::string_view after) {
  Program program = parse(text);
  const VarSet a = variables_of(after, program.names);
  return to_line(DeadCode().eliminate(Liveness(), program, a));
}

std::string example(const std::string& file) {
  return read_bytes(project_file("corpus/programs/" + file).string());
}

TEST(LiveVariables, FollowEachEquation) {
  EXPECT_EQ(live_before("skip", "x"), "{x}");
  EXPECT_EQ(live_before("x := y + z", "x w"), "{w, y, z}");
  EXPECT_EQ(live_before("x := y + z", "w"), "{w}");
  EXPECT_EQ(live_before("y := z; x := y", "x"), "{z}");
  EXPECT_EQ(live_before("if t = 0 then x := y else skip end", "x"), "{t, x, y}");
  EXPECT_EQ(live_before("while t = 0 do x := y; y := z; u := v done", "x"), "{t, x, y, z}");
}

TEST(LiveVariables, AreAllThatALoopReadsWhenIterationGivesUp) {
  EXPECT_EQ(live_before("while t = 0 do x := y; y := z; u := v done", "x", 1), "{t, v, x, y, z}");
}

TEST(LiveVariables, AreFoundInADeepNestOfLoops) {
  std::string text;
  for (int i = 0; i < 100; ++i) text += fmt::format("while t = 0 do x{} := x{};", i, i + 1);
  const std::string live = live_before(text + "skip" + repeated(" done", 100), "x0");
  EXPECT_EQ(split(live, ',').size(), 102U);
}

TEST(DeadCodeElimination, FollowsLeroysExamples) {
  EXPECT_EQ(optimized(example("dead-assignment.imp"), "x y"), "skip; y := y + 1; x := 2");
  EXPECT_EQ(optimized(example("division-leroy09.imp"), "r"),
            "r := a; skip; while b < r + 1 do r := r - b; skip done");
}

TEST(DeadCodeElimination, KeepsWhatALoopsTestReads) {
  EXPECT_EQ(optimized(example("dead-loop-counter.imp"), ""), "while x < 1 do x := 1 done");
}

TEST(DeadCodeElimination, KeepsWhatIsPrintedAndDropsAnnotations) {
  EXPECT_EQ(optimized("{ y = 0 } x := 1; y := 2; assert y = 2; print x", ""),
            "x := 1; skip; skip; print x");
}

}  // namespace
}  // namespace imp
