#pragma once

// What the headers for GoogleTest, RapidCheck, libFuzzer and Google Benchmark are built on, so that
// the library itself needs none of those. Nothing here is for users, and all of it may change.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <impcheck/check.hpp>

namespace impcheck::detail {

struct Judgement {
  Verdict verdict = Verdict::holds;
  std::string message = {};
};
using Body = std::function<Judgement(const Case&)>;

/// `arguments` make the program run this one test.
Result check(const std::string& name, const Body& body, const Options& options,
             const std::string& arguments);

/// Called in a handler, it says what the exception means if it knows its type.
using ExceptionReader = std::optional<Judgement> (*)();
bool set_exception_reader(ExceptionReader reader);

/// Calls `work`, and gives the first assertion that fails meanwhile. With `is_alone`, no other case
/// is under way, so an assertion on any thread counts.
using AssertionCatcher = Judgement (*)(const std::function<void()>& work, bool is_alone);
bool set_assertion_catcher(AssertionCatcher catcher);

/// Cases, terms and values one at a time, and the steps that shrink them.
class Source {
 public:
  explicit Source(const Options& options);

  [[nodiscard]] Case draw_case(std::uint64_t seed) const;
  /// The steps come in groups, the boldest first. Nothing after the last.
  [[nodiscard]] std::optional<std::vector<Case>> smaller(const Case& c, std::size_t group) const;

  [[nodiscard]] Term draw_expression(std::uint64_t seed, const Variables& variables,
                                     std::size_t depth) const;
  [[nodiscard]] Term draw_condition(std::uint64_t seed, const Variables& variables,
                                    std::size_t depth) const;
  [[nodiscard]] Integer draw_integer(std::uint64_t seed) const;
  static std::vector<Term> smaller(const Term& term);
  static std::vector<Integer> smaller(const Integer& n);

  struct State;

 private:
  std::shared_ptr<const State> state_;
};

/// libFuzzer's own mutation of bytes, which knows the constants that the code has compared with.
using ByteMutator = std::size_t (*)(std::uint8_t* data, std::size_t size, std::size_t max_size);

/// A libFuzzer target with inputs of its own kind.
class Fuzzer {
 public:
  virtual ~Fuzzer() = default;

  /// What is wrong, if anything.
  virtual std::optional<std::string> test(std::string_view input) = 0;
  virtual std::string mutate(std::string_view input, std::uint64_t seed, ByteMutator bytes) = 0;
  virtual std::string cross(std::string_view first, std::string_view second,
                            std::uint64_t seed) = 0;
  /// Shrinks a failing input in child processes, saves it, and gives the report. `prefix` is where
  /// libFuzzer puts its own files.
  virtual std::string shrink(std::string_view input, const std::string& prefix) = 0;
  /// How long one input may take.
  [[nodiscard]] virtual double timeout() const = 0;
};

std::unique_ptr<Fuzzer> make_fuzzer(const std::function<void(const Case&)>& body,
                                    const Options& options = {});
std::unique_ptr<Fuzzer> implementation_fuzzer(const Implementation& implementation,
                                              const Options& options = {});

// libFuzzer's four entry points.
int initialize(Fuzzer& fuzzer, int& argc, char**& argv);
int test_one(Fuzzer& fuzzer, const std::uint8_t* data, std::size_t size);
std::size_t mutate(Fuzzer& fuzzer, std::uint8_t* data, std::size_t size, std::size_t max_size,
                   unsigned seed, ByteMutator bytes);
std::size_t cross(Fuzzer& fuzzer, const std::uint8_t* first, std::size_t first_size,
                  const std::uint8_t* second, std::size_t second_size, std::uint8_t* out,
                  std::size_t max_size, unsigned seed);

/// Programs to time, each with the store that it ends in.
struct Workload {
  std::vector<Case> cases;
  std::vector<Store> results;
};
/// Those of impcheck's own benchmarks, and `generated/SIZE`.
std::vector<std::string> workload_names(const Options& options);
/// It has no case if its program goes wrong in the model of `options`.
Workload load_workload(const std::string& name, const Options& options);
/// What is wrong with a run of one of its cases; empty if nothing is.
std::string wrong_result(const Workload& workload, std::size_t index, const Run& run);
/// Makes the process end with status 1, which Google Benchmark does not do for an error.
void fail_at_exit();

}  // namespace impcheck::detail
