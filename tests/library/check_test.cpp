// <impcheck/check.hpp>, with GoogleTest and with RapidCheck.

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <string>

#include <gmock/gmock.h>
#include <impcheck/gtest.hpp>
#include <impcheck/rapidcheck.hpp>
#include <unistd.h>

#include "tests/support/shell.hpp"

namespace impcheck {
namespace {

using testing::AllOf;
using testing::HasSubstr;

bool multiplies(const Case& c) { return to_text(c.program).find('*') != std::string::npos; }

/// A property that does `misdeed` on a product.
template <class Misdeed>
auto on_a_product(Misdeed misdeed) {
  return [misdeed](const Case& c) {
    if (multiplies(c)) misdeed();
    return Verdict::holds;
  };
}

/// Sets an environment variable while it lives. No other thread runs meanwhile.
struct Setting {
  // NOLINTBEGIN(concurrency-mt-unsafe)
  Setting(const char* variable, const std::string& value) : name(variable) {
    setenv(name, value.c_str(), 1);
  }
  ~Setting() { unsetenv(name); }
  // NOLINTEND(concurrency-mt-unsafe)
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  const char* name;
};

void expect_shrunk_product(const Result& result, const std::string& message) {
  EXPECT_EQ(result.status, Status::fail) << result.report;
  EXPECT_THAT(result.report, AllOf(HasSubstr("4 nodes"), HasSubstr(" * "), HasSubstr(message)));
}

TEST(Library, RunsAndPrintsTerms) {
  const Term program = parse("while 0 < n do (p := p * n; n := n - 1)");
  EXPECT_EQ(impcheck::run(program, {{"n", 21}, {"p", 1}}).store.at("p").get_str(),
            "51090942171709440000");
  EXPECT_EQ(to_text(program), "while 0 < n do p := p * n; n := n - 1 done");
  EXPECT_THROW(to_text({Op::seq}), std::runtime_error);
}

TEST(Library, HoldsEachOperationToItsTheorem) {
  const Options few{.cases = 100};
  const auto fails = [&](const Implementation& implementation) {
    return check(implementation, few).status == Status::fail;
  };
  EXPECT_TRUE(passes(
      check({.run = [](const Term& c, const auto& store, auto) { return impcheck::run(c, store); },
             .optimize = [](const Term& c, const auto&) { return c; },
             .analyze = [](const Term&, const auto&) { return std::optional(Ranges()); },
             .vcg = [](auto&&...) { return std::vector<Term>{{Op::false_}}; }},
            few)));
  EXPECT_TRUE(fails({.run = [](const Term&, const auto& store, auto) {
    return impcheck::Run{Outcome::terminates, store};
  }}));
  EXPECT_TRUE(fails({.compile = [](const Term&) { return std::vector<std::string>{"halt"}; }}));
  EXPECT_TRUE(fails({.optimize = [](auto&&...) { return Term(); }}));
  EXPECT_TRUE(
      fails({.analyze = [](const Term&, const auto& start) { return std::optional(start); }}));
  EXPECT_TRUE(fails({.vcg = [](auto&&...) { return std::vector<Term>(); }}));
}

TEST(Library, ShrinksAPropertyOfOnesOwnAndNeverPassesAVacuousOne) {
  const Result result = check([](const Case& c) {
    return impcheck::run(c.program, c.store).outcome == Outcome::diverges ? Verdict::fails
                                                                          : Verdict::holds;
  });
  EXPECT_EQ(to_text(result.counterexample.value_or(Case()).program), "while true do skip done");
  EXPECT_FALSE(passes(check([](const Case&) { return Verdict::undecided; }, {.cases = 10})));
}

IMPCHECK_TEST(LibraryCheck, RunsABodyOnTheCasesThatAreAskedFor, const Case& c,
              {.cases = 200, .without = "mul", .outcome = Outcome::diverges}) {
  ASSERT_FALSE(multiplies(c));
  EXPECT_EQ(run(c.program, c.store).outcome, Outcome::diverges);
}

TEST(LibraryCheck, ShowsAFailedAssertionOnceAndShrunk) {
  testing::TestPartResultArray shown;
  {
    const testing::ScopedFakeTestPartResultReporter reporter(&shown);
    detail::run_test([](const Case& c) { EXPECT_FALSE(multiplies(c)) << "my own words"; });
  }
  ASSERT_EQ(shown.size(), 1);
  EXPECT_THAT(shown.GetTestPartResult(0).message(),
              AllOf(HasSubstr("FAILED LibraryCheck.ShowsAFailedAssertionOnceAndShrunk"),
                    HasSubstr("4 nodes"), HasSubstr("my own words"),
                    HasSubstr("IMPCHECK_SEED=1 IMPCHECK_CASE="),
                    HasSubstr("--gtest_filter=LibraryCheck.Shows")));
}

TEST(LibraryCheck, HearsAssertionsAndExceptionsOfEveryKind) {
  expect_shrunk_product(check(on_a_product([] { ADD_FAILURE() << "mine"; }), {.jobs = 2}), "mine");
  expect_shrunk_product(check(on_a_product([] { throw 7; })),
                        "int");  // NOLINT(hicpp-exception-baseclass)
  expect_shrunk_product(check(on_a_product([] { RC_FAIL("quick"); })), "quick");
  EXPECT_TRUE(passes(check(on_a_product([] { RC_DISCARD("no products"); }), {.cases = 100})));
  EXPECT_EQ(check(
                [](const Case&) {
                  [] { GTEST_SKIP(); }();
                  return Verdict::holds;
                },
                {.cases = 50})
                .status,
            Status::inconclusive);
  const auto optimize = [](const Term& c, const Variables&) {
    EXPECT_NE(c.op, Op::while_);
    return c;
  };
  EXPECT_EQ(check({.optimize = optimize}).status, Status::fail);
}

TEST(LibraryCheck, ShrinksCrashesAndHangsInIsolation) {
  const Options apart{.isolate = true};
  expect_shrunk_product(check(on_a_product([] { std::abort(); }), apart), "signal 6");
  expect_shrunk_product(check(on_a_product([] { _exit(0); }), apart), "status 0");
  expect_shrunk_product(check(on_a_product([] { ADD_FAILURE() << "mine"; }), apart), "mine");
  expect_shrunk_product(
      check(on_a_product([] { pause(); }), {.isolate = true, .timeout = std::chrono::seconds(1)}),
      "hangs");
  // What the code prints is no verdict.
  EXPECT_TRUE(passes(check(on_a_product([] { std::ignore = write(STDOUT_FILENO, "fails\n", 6); }),
                           {.cases = 300, .isolate = true})));
}

TEST(LibraryCheckDeathTest, PrintsTheCaseInHand) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const char* const words = "impcheck case, format 1.* \\* .*IMPCHECK_SEED=1 IMPCHECK_CASE=[0-9]+ ";
  EXPECT_DEATH(check(on_a_product([] { (void)raise(SIGSEGV); })), words);
  EXPECT_EXIT(check(on_a_product([] { std::exit(0); })), testing::ExitedWithCode(1),
              words);  // NOLINT(concurrency-mt-unsafe)
}

using LibraryCorpus = imp::ShellTest;

TEST_F(LibraryCorpus, SavesAndReplaysInTheFormatOfTheCommandLine) {
  const auto drop_all = [](const Term&, const Variables&) { return Term(); };
  const Options saving{.cases = 1, .corpus = path("cases")};
  EXPECT_THAT(check({.optimize = drop_all}, {.corpus = path("cases")}).report,
              HasSubstr("saved as"));
  EXPECT_THAT(check({.optimize = drop_all}, saving).report, HasSubstr("(saved case"));
  EXPECT_EQ(sh("impcheck check cases/*.imp").status, 0);
  // Another test may share the directory.
  EXPECT_THAT(check([](const Case&) { return Verdict::holds; }, saving).report,
              HasSubstr(" 1 case "));
  write("cases/broken.imp", "x :=");
  EXPECT_THROW(check({.optimize = drop_all}, saving), std::runtime_error);
}

TEST_F(LibraryCorpus, TheEnvironmentChoosesTheCases) {
  const auto sound = [](const Case&) { return Verdict::holds; };
  {
    const Setting seed("IMPCHECK_SEED", "9");
    const Setting cases("IMPCHECK_CASES", "77");
    const Setting time("IMPCHECK_TIME", "1h");
    EXPECT_THAT(check(sound).report, AllOf(HasSubstr("77 cases"), HasSubstr("seed 9")));
    const Setting one("IMPCHECK_CASE", "5");
    EXPECT_THAT(check(sound).report, HasSubstr("1 case"));
  }
  write("found.imp",
        "// impcheck case, format 1\n// property: fuzz\n// model: --ints z --unset zero --division "
        "floor\n// store: x = 0\nx := x * x\n// end of case\n");
  const Setting replay("IMPCHECK_REPLAY", path("found.imp"));
  EXPECT_THAT(check(on_a_product([] { FAIL(); })).report, HasSubstr("found.imp, 4 nodes"));
  const Setting wrong("IMPCHECK_SEED", "one");
  EXPECT_THAT([&] { check(sound); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("IMPCHECK_SEED: expected")));
}

template <class Testable>
rc::detail::FailureResult failure_of(const Testable& testable) {
  rc::detail::FailureResult failure;
  EXPECT_TRUE(rc::detail::checkTestable(testable, rc::detail::TestMetadata(),
                                        rc::detail::TestParams{.seed = 1})
                  .match(failure));
  return failure;
}

TEST(LibraryParser, ARefusalMayBeAnExceptionAndACrashIsShrunkAsText) {
  const auto crashing = [](const std::string& text) -> std::optional<Term> {
    if (text.ends_with(':')) std::abort();
    return parse(text);
  };
  const Result result = check({.parse = crashing}, {.cases = 600, .isolate = true});
  EXPECT_THAT(result.report, AllOf(HasSubstr("FAILED parser.survives"), HasSubstr("\":\"")));
}

TEST(LibraryParser, AParserThatRefusesEverythingFails) {
  const Result result = check({.parse = [](const std::string&) { return std::nullopt; }},
                              {.cases = 20, .syntax = "c"});
  EXPECT_EQ(result.status, Status::fail);
  EXPECT_THAT(result.report, AllOf(HasSubstr("refuses a program"), HasSubstr("\"{}\\x0a\"")));
}

TEST(LibraryRapidCheck, ShrinksAndPrintsCases) {
  const auto failure = failure_of([](const Case& c) { RC_ASSERT_FALSE(multiplies(c)); });
  EXPECT_THAT(failure.counterExample.at(0).second,
              testing::ContainsRegex("^.[a-z] := [a-z01] \\* [a-z01]\n"));
}

TEST(LibraryRapidCheck, ComposesExpressionsAndStores) {
  const auto assignments = rc::gen::map(expressions({"a", "b"}, {.without = "div"}),
                                        [](const Term& e) { return Term{Op::assign, {e}, "r"}; });
  const auto failure = failure_of([&] {
    const Term program{Op::if_, {*conditions({"a"}, {.without = "div"}), *assignments, {}}};
    const impcheck::Run end = run(program, *stores({"a", "b", "r"}));
    RC_ASSERT(end.outcome == Outcome::terminates);
    RC_ASSERT(end.store.at("r") < 5);
  });
  EXPECT_THAT(failure.description, HasSubstr("5 < 5"));
}

}  // namespace
}  // namespace impcheck
