#pragma once

// Properties as GoogleTest cases. Link with impcheck::gtest. See docs/library.md.

#include <mutex>
#include <string>

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>
#include <impcheck/check.hpp>
#include <impcheck/detail.hpp>

/// A test whose body is run on generated cases. `Options` may follow the parameter.
///
///     IMPCHECK_TEST(Folder, IsIdempotent, const impcheck::Case& c) {
///       ASSERT_EQ(fold(fold(c.program)), fold(c.program));
///     }
// NOLINTBEGIN(misc-use-anonymous-namespace): the body follows, so no namespace could be closed.
#define IMPCHECK_TEST(suite, name, parameter, ...)                                              \
  static void impcheck_body_of_##suite##_##name(parameter);                                     \
  GTEST_TEST(suite, name) {                                                                     \
    ::impcheck::detail::run_test(impcheck_body_of_##suite##_##name __VA_OPT__(, ) __VA_ARGS__); \
  }                                                                                             \
  static void impcheck_body_of_##suite##_##name(parameter)
// NOLINTEND(misc-use-anonymous-namespace)

namespace impcheck {

/// For `EXPECT_TRUE(passes(check(...)))`, which then shows the shrunk counterexample.
inline testing::AssertionResult passes(const Result& result) {
  return testing::AssertionResult(result.status == Status::pass) << '\n' << result.report;
}

namespace detail {

/// While it lives, assertions are recorded here, and GoogleTest does not see them.
class Assertions final : public testing::ScopedFakeTestPartResultReporter {
 public:
  explicit Assertions(InterceptMode mode) : ScopedFakeTestPartResultReporter(mode, nullptr) {}

  void ReportTestPartResult(const testing::TestPartResult& result) override {
    const std::scoped_lock lock(mutex_);
    if (judgement.verdict == Verdict::fails || result.passed()) return;
    const char* const file = result.file_name() == nullptr ? "unknown file" : result.file_name();
    judgement = {
        result.skipped() ? Verdict::undecided : Verdict::fails,
        std::string(file) + ':' + std::to_string(result.line_number()) + ": " + result.summary()};
  }

  Judgement judgement;

 private:
  std::mutex mutex_;
};

inline Judgement catch_assertions(const std::function<void()>& work, bool is_alone) {
  Assertions assertions(is_alone ? Assertions::INTERCEPT_ALL_THREADS
                                 : Assertions::INTERCEPT_ONLY_CURRENT_THREAD);
  work();
  return assertions.judgement;
}

inline void run_test(const std::function<void(const Case&)>& body, const Options& options = {}) {
  const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
  const std::string name = std::string(test.test_suite_name()) + '.' + test.name();
  const auto judge = [&](const Case& c) {
    body(c);
    return Judgement();
  };
  const Result result = check(name, judge, options, "--gtest_filter=" + name);
  if (result.status != Status::pass) ADD_FAILURE_AT(test.file(), test.line()) << result.report;
}

inline const bool kHearsAssertions = set_assertion_catcher(catch_assertions);

}  // namespace detail
}  // namespace impcheck
