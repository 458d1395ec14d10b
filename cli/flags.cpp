#include "cli/flags.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {

void Flags::toggle(const std::string& name, const std::string& help, bool& target) {
  app_.add_flag_callback(name, [&target] { target = true; }, help);
}

void Flags::option(const Flag& flag, const Reader& read) {
  const auto take = [name = flag.name, read](const CLI::results_t& values) {
    try {
      read(values.at(0));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
    return true;
  };
  app_.add_option(flag.name, take, flag.help)->type_name(flag.value);
}

void Flags::required(const Flag& flag, std::string& target) {
  option(flag, [&target](const std::string& value) { target = value; });
  app_.get_option(flag.name)->required();
}

void Flags::list(const Flag& flag, std::vector<std::string>& target) {
  const auto take = [&target](const CLI::results_t& values) {
    target = values;
    return true;
  };
  CLI::Option* option =
      app_.add_option(flag.name, take, flag.help)->type_name(flag.value)->take_all();
  if (!flag.name.starts_with('-')) option->expected(1, -1)->allow_extra_args();
}

void Flags::text(const Flag& flag, std::optional<std::string>& target) {
  option(flag, [&target](const std::string& value) { target = value; });
}

void Flags::examples(const std::string& text) { app_.footer("Examples:\n" + indented(text, "  ")); }

std::uint64_t Flags::read_count(std::string_view text, std::uint64_t least) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc() || end != text.end() || count < least) {
    throw InputError(
        fmt::format("expected a whole number from {} to {}, found '{}'", least, UINT64_MAX, text));
  }
  return count;
}

double Flags::read_seconds(std::string_view text) {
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

}  // namespace imp
