#include "harness/subject/habits.hpp"

#include <algorithm>
#include <initializer_list>

#include "src/support/text.hpp"

namespace imp {
namespace {

bool has_any(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

std::string without(std::string text, std::string_view part) {
  for (std::size_t at = 0; (at = text.find(part)) != std::string::npos;)
    text.erase(at, part.size());
  return text;
}

std::string without_denials(std::string_view text) {
  std::string lower = " " + lower_case(text);
  for (const std::string_view denial : {" 0 errors", "no error", "errors: 0", " 0 failures"})
    lower = without(lower, denial);
  return lower;
}

bool has_other_status(const Ending& ending, const Ending& usual) {
  return usual.status && ending.status != usual.status;
}

}  // namespace

bool speaks_of_error(std::string_view text) {
  return has_any(without_denials(text),
                 {"error", "exception", "fatal", "panic", "by zero", "by_zero", "overflow",
                  "unexpected", "stuck", "fail", "wrong"});
}

Ending::Ending(const Process& process, const std::string& file) : status(process.exit_status()) {
  for (const std::string* stream : {&process.output, &process.errors}) {
    for (const std::string_view line : split(*stream, '\n')) {
      std::string text = without(std::string(line), file);
      if (!speaks_of_error(text)) continue;
      text = without_denials(text);
      std::erase_if(text, [](char c) { return c >= '0' && c <= '9'; });
      error_lines.insert(text);
    }
  }
}

Ending Ending::usual(std::span<const Ending> endings) {
  if (endings.empty()) return {};
  Ending common = endings.front();
  for (const Ending& ending : endings) {
    // A `main` that returns nothing leaves whatever was in a register.
    if (common.status != 0 && ending.status != common.status)
      common.status = ending.status == 0 ? std::optional(0) : std::nullopt;
    std::erase_if(common.error_lines,
                  [&](const std::string& line) { return !ending.error_lines.contains(line); });
  }
  return common;
}

bool Ending::complains(const Ending& usual) const {
  return has_other_status(*this, usual) || !std::ranges::includes(usual.error_lines, error_lines);
}

bool Ending::reports_error(const Ending& usual) const {
  return has_other_status(*this, usual) ||
         std::ranges::any_of(error_lines, [&](const std::string& line) {
           return !usual.error_lines.contains(line) && !has_any(line, {"warning"}) &&
                  has_any(line, {"error", "exception", "fatal", "panic"});
         });
}

}  // namespace imp
