#include "cli/progress.hpp"

#include <algorithm>
#include <iostream>
#include <string_view>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/files.hpp"
#include "src/support/quantities.hpp"

namespace imp {

bool Console::is_live() const {
  static const bool is_terminal = prints_to_terminal() && environment("TERM") != "dumb";
  return is_terminal && !is_json_;
}

Listener Console::listener(std::uint64_t seed) {
  Listener listener{.on_progress = [this](const Progress& progress) { show_progress(progress); }};
  if (is_json_) return listener;
  listener.on_start = [this, seed] {
    clear();
    std::cout << "Seed " << seed << ".\n" << std::flush;
  };
  listener.on_result = [this](const PropertyResult& result) { show_result(result); };
  return listener;
}

void Console::show_result(const PropertyResult& result) {
  std::string line = result_line(result);
  if (is_live() && environment("NO_COLOR").empty())
    line = fmt::format("\x1b[{}m{}", facts_of(result.status).colour,
                       line.insert(line.find(' '), "\x1b[0m"));
  const std::string_view heading =
      result.status == Status::skipped ? "Skipped" : family_title(result.id);
  clear();
  if (heading != family_) std::cout << '\n' << heading << '\n';
  family_ = heading;
  std::cout << line << '\n' << std::flush;
}

void Console::show(const std::string& line) {
  constexpr double kLongestSilence = 60;
  if (is_live()) {
    std::cout << '\r' << line << "\x1b[K" << std::flush;
  } else if (const double now = stopwatch_.seconds(); now >= next_log_line_) {
    next_log_line_ = now + std::min(now, kLongestSilence);
    print_notice(fmt::format("impcheck: {:.0f} s: {}", now, line));
  }
}

void Console::show_progress(const Progress& progress) {
  constexpr std::size_t kWidth = 24;
  const std::string done(std::size_t(progress.fraction * kWidth), '#');
  show(fmt::format("[{:<{}}] {}{}{}", done, kWidth, counted(progress.cases, "case"),
                   progress.failures > 0 ? ", " + counted(progress.failures, "failure") : "",
                   progress.is_shrinking ? ", shrinking" : ""));
}

void Console::show_probing(std::size_t programs) {
  show("Learning the syntax: " + counted(programs, "program") + " tried");
}

void Console::clear() const {
  if (is_live()) std::cout << "\r\x1b[K" << std::flush;
}

}  // namespace imp
