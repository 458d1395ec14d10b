#include "src/support/quantities.hpp"

#include <array>
#include <charconv>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>

#include "src/support/error.hpp"

namespace imp {

std::uint64_t read_count(std::string_view text, std::uint64_t least) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc() || end != text.end() || count < least) {
    throw InputError(
        fmt::format("expected a whole number from {} to {}, found '{}'", least, UINT64_MAX, text));
  }
  return count;
}

double read_seconds(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits = {
      {{"", 1}, {"s", 1}, {"ms", 0.001}, {"m", 60}, {"min", 60}, {"h", 3600}}};
  constexpr double kYear = 3.2e7;
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  for (const auto& [unit, seconds] : kUnits) {
    if (error == std::errc() && std::string_view(end, text.end()) == unit && number > 0 &&
        number * seconds < kYear)
      return number * seconds;
  }
  throw InputError(fmt::format("expected a time such as 500ms, 30s, 5m or 2h, found '{}'", text));
}

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets one
  return value == nullptr ? "" : value;
}

}  // namespace imp
