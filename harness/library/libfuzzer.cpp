// libFuzzer's entry points, for any Fuzzer.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <impcheck/detail.hpp>

#include "src/support/supervisor.hpp"
#include "src/support/text.hpp"
#include "src/support/thread.hpp"

namespace impcheck::detail {
namespace {

std::string_view text_of(const std::uint8_t* data, std::size_t size) {
  return {std::bit_cast<const char*>(data), size};
}

/// 0 if it does not fit, which makes libFuzzer try another change.
std::size_t put(const std::string& text, std::uint8_t* out, std::size_t max_size) {
  if (text.size() > max_size) return 0;
  std::ranges::copy(text, std::bit_cast<char*>(out));
  return text.size();
}

imp::Supervisor& supervisor() {
  static imp::Supervisor one;
  return one;
}

}  // namespace

int initialize(Fuzzer& fuzzer, int& argc, char**& argv) {
  std::string prefix;
  bool is_search = true;
  for (std::string_view argument : std::span(argv, std::size_t(argc)).subspan(1)) {
    // A file is being replayed, perhaps in a debugger, or a corpus is being merged.
    std::error_code ignored;
    if (std::filesystem::is_regular_file(argument, ignored) ||
        imp::matches("-*merge*", std::string(argument)))
      is_search = false;
    if (imp::take_prefix(argument, "-artifact_prefix=")) prefix = argument;
  }
  // libFuzzer's own default is twenty minutes. The user's flags come later, and so win.
  static std::string timeout = fmt::format("-timeout={:.0f}", std::ceil(fuzzer.timeout()));
  // How often a pass takes an edge says little but how large the program is. Counting it fills the
  // corpus with large programs, which crowd out those that reach something new.
  static std::string counters = "-use_counters=0";
  static std::vector<char*> arguments(argv, argv + argc + 1);
  arguments.insert(arguments.begin() + 1, {timeout.data(), counters.data()});
  argv = arguments.data();
  argc += 2;
  if (!is_search) return 0;
  supervisor().begin([&](std::string_view input) {
    imp::in_parallel(1, [&](std::size_t) {
      fmt::print(stderr, "\nimpcheck: {}", fuzzer.shrink(input, prefix));
    });
  });
  return 0;
}

int test_one(Fuzzer& fuzzer, const std::uint8_t* data, std::size_t size) {
  supervisor().hold(text_of(data, size));
  if (const std::optional<std::string> finding = fuzzer.test(text_of(data, size))) {
    fmt::print(stderr, "impcheck: {}\n", *finding);
    std::abort();
  }
  supervisor().release();
  return 0;
}

std::size_t mutate(Fuzzer& fuzzer, std::uint8_t* data, std::size_t size, std::size_t max_size,
                   unsigned seed, ByteMutator bytes) {
  return put(fuzzer.mutate(text_of(data, size), seed, bytes), data, max_size);
}

std::size_t cross(Fuzzer& fuzzer, const std::uint8_t* first, std::size_t first_size,
                  const std::uint8_t* second, std::size_t second_size, std::uint8_t* out,
                  std::size_t max_size, unsigned seed) {
  return put(fuzzer.cross(text_of(first, first_size), text_of(second, second_size), seed), out,
             max_size);
}

}  // namespace impcheck::detail
