#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/support/enums.hpp"
#include "src/support/quantities.hpp"
#include "src/support/text.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace imp {

/// How a flag appears in `--help`: `{"--seed", "N", "..."}`. A name without dashes is positional.
struct Flag {
  std::string name;
  std::string value;
  std::string help;
};

/// Declares the flags of one command. It keeps CLI11, which is slow to compile, out of the
/// commands.
class Flags {
 public:
  /// Throws InputError for a bad value; the flag's name is put before the message.
  using Reader = std::function<void(const std::string&)>;

  explicit Flags(CLI::App& app) : app_(app) {}

  void toggle(const std::string& name, const std::string& help, bool& target);
  /// A flag that is given at most once.
  void option(const Flag& flag, const Reader& read);
  void required(const Flag& flag, std::string& target);
  /// A flag that may be repeated, or any number of positional arguments.
  void list(const Flag& flag, std::vector<std::string>& target);
  void text(const Flag& flag, std::optional<std::string>& target);

  template <class Target>
  void count(const Flag& flag, std::uint64_t least, Target& target) {
    option(flag, [least, &target](const std::string& value) { target = read_count(value, least); });
  }
  /// An enumerator, by its name.
  template <class Enum, class Target>
  void choice(const std::string& name, const std::string& help, Target& target) {
    option({name, joined(all_names<Enum>(), "|"), help},
           [&target](const std::string& value) { target = read_name<Enum>(value); });
  }
  /// Leaves a flag out of `--help` and of completion.
  void hide(const std::string& name);
  /// Text for the end of `--help`.
  void examples(const std::string& text);

 private:
  CLI::App& app_;
};

}  // namespace imp
