#include "cli/progress.hpp"

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "harness/report/text_report.hpp"
#include "src/support/files.hpp"

namespace imp {
namespace {

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets one
  return value == nullptr ? "" : value;
}

bool is_live() {
  static const bool is_terminal = prints_to_terminal() && environment("TERM") != "dumb";
  return is_terminal;
}

void show_result(const PropertyResult& result) {
  std::string line = result_line(result);
  if (is_live() && environment("NO_COLOR").empty())
    line = fmt::format("\x1b[{}m{}", facts_of(result.status).colour,
                       line.insert(line.find(' '), "\x1b[0m"));
  clear_progress();
  std::cout << line << '\n' << std::flush;
}

void show_progress(const Progress& progress) {
  constexpr std::size_t kWidth = 24;
  if (!is_live()) return;
  const std::string done(std::size_t(progress.fraction * kWidth), '#');
  std::cout << fmt::format(
                   "\r[{:<{}}] {}{}{}\x1b[K", done, kWidth, counted(progress.cases, "case"),
                   progress.failures > 0 ? ", " + counted(progress.failures, "failure") : "",
                   progress.is_shrinking ? ", shrinking" : "")
            << std::flush;
}

}  // namespace

Listener console_listener(std::uint64_t seed) {
  clear_progress();
  std::cout << "Seed " << seed << ".\n" << std::flush;
  return {show_result, show_progress};
}

void show_probing(std::size_t programs) {
  if (is_live())
    std::cout << "\rLearning the syntax: " << counted(programs, "program") << " tried\x1b[K"
              << std::flush;
}

void clear_progress() {
  if (is_live()) std::cout << "\r\x1b[K" << std::flush;
}

}  // namespace imp
