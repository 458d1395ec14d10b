// The oracle of the C reader is a C compiler. IMPCHECK_C_PROGRAMS says how many programs are tried.
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "generators/case.hpp"
#include "src/c/reader.hpp"
#include "src/support/quantities.hpp"
#include "src/support/text.hpp"
#include "tests/c/random_c.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

constexpr Model kWordsOfC = {.ints = Ints::wrap32, .division = Division::trunc};

constexpr std::string_view kDriver = R"(#include <setjmp.h>
#include <stdio.h>
static jmp_buf stop;
static int status;
static int magnitude(int n) { return n < 0 ? -n : n; }
static void leave(int how, int n) { status = n; longjmp(stop, how); }
#define abs(n) magnitude(n)
#define abort() leave(1, 0)
#define exit(n) leave(2, n)
#define assert(p) ((p) ? (void)0 : abort())
static void try(int (*f)(int, int, char **), int a, int b) {
  switch (setjmp(stop)) {
    case 0: printf("0 %d\n", f(a, b, 0)); break;
    case 1: printf("1 0\n"); break;
    default: printf("2 %d\n", status);
  }
}
)";

/// How it ends and with what, as the driver prints that. Nothing if the file is refused.
std::optional<std::string> ending_as_imp(const std::string& text, std::int64_t a,
                                         std::int64_t b) try {
  const c::Includer no_headers = [](const std::string&) { return std::nullopt; };
  const Program program = c::File::read({"random.c", text}, kWordsOfC, no_headers)
                              .value()
                              .lower({c::Purpose::compare, kWordsOfC})
                              .program;
  const Names& names = program.names;
  // What is not an input must not matter.
  Store store(names.size(), Unset::zero);
  for (const Var x : store.all()) store.set(x, 12'345);
  store.set(names.find("a").value(), a);
  store.set(names.find("b").value(), b);
  const imp::Run run = reference_run({kWordsOfC, {}}, program.body(), store);
  if (!run.terminates()) return std::string(name(run.stop));
  const std::optional<Var> stopped = names.find(c::kStopped);
  return (stopped ? run.store[*stopped].str() : "0") + " " +
         run.store[names.find(c::kResult).value()].str();
} catch (const SyntaxError& error) {
  EXPECT_NE(std::string(error.what()).find("order open"), std::string::npos) << error.what();
  return std::nullopt;
}

class CCompiler : public ShellTest {
 protected:
  /// Gives how many of these programs were read, and so compared.
  std::size_t compare(std::uint64_t first, std::uint64_t end) {
    std::string file(kDriver);
    std::string calls;
    std::vector<std::pair<std::string, std::string>> expected;
    for (std::uint64_t seed = first; seed < end; ++seed) {
      const std::string text = random_c(seed, fmt::format("p{}_", seed));
      const auto [a, b] = std::pair(std::int64_t(seed % 7) - 2, std::int64_t(seed % 11) - 4);
      const std::optional<std::string> ending = ending_as_imp(text, a, b);
      if (!ending) continue;
      file += text;
      calls += fmt::format("try(p{}_f, {}, {});\n", seed, a, b);
      expected.emplace_back(*ending, fmt::format("// from {}, {}\n{}", a, b, text));
    }
    write("all.c", file + "int main(void) {\n" + calls + "}\n");
    const Finished run = sh("cc -w -fwrapv all.c -o all && ./all");
    EXPECT_EQ(run.status, 0) << abbreviated(run.err, 2000);
    const std::vector<std::string_view> lines = split(run.out, '\n');
    EXPECT_EQ(lines.size(), expected.size());
    for (std::size_t i = 0; i < std::min(lines.size(), expected.size()) && !HasFailure(); ++i)
      EXPECT_EQ(expected[i].first, lines[i]) << expected[i].second;
    return expected.size();
  }
};

TEST_F(CCompiler, SlowRunsEachRandomProgramAsItsTranslationRuns) {
  constexpr std::uint64_t kInOneFile = 500;
  const std::string_view wanted = environment("IMPCHECK_C_PROGRAMS");
  const std::uint64_t count = wanted.empty() ? 2000 : read_count(wanted, 1);
  std::size_t compared = 0;
  for (std::uint64_t first = 0; first < count && !HasFailure(); first += kInOneFile)
    compared += compare(first, std::min(count, first + kInOneFile));
  fmt::print("{} of {} programs were read and compared; the others were refused\n", compared,
             count);
  EXPECT_GT(3 * compared, count);
}

}  // namespace
}  // namespace imp
