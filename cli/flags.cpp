#include "cli/flags.hpp"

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

void Flags::hide(const std::string& name) { app_.get_option(name)->group(""); }

void Flags::examples(const std::string& text) { app_.footer("Examples:\n" + indented(text, "  ")); }

}  // namespace imp
