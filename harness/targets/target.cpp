#include "harness/targets/target.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "src/support/enums.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

using SetKey = std::function<void(std::string_view)>;

std::map<std::string_view, SetKey> keys_of(Target& t) {
  const auto text = [](std::string& field) {
    return [&field](std::string_view value) { field = value; };
  };
  const auto count = [](std::size_t& field) {
    return [&field](std::string_view value) {
      constexpr std::size_t kMost = 100'000;
      const auto [end, error] = std::from_chars(value.begin(), value.end(), field);
      if (error != std::errc() || end != value.end() || field < 1 || field > kMost)
        throw InputError(fmt::format("expected a number from 1 to {}", kMost));
    };
  };
  return {{"about", text(t.about)},
          {"package", text(t.package)},
          {"needs", text(t.needs)},
          {"language", [&](auto value) { t.language = read_name<Language>(value); }},
          {"ints", [&](auto value) { t.model.ints = read_name<Ints>(value); }},
          {"division", [&](auto value) { t.model.division = read_name<Division>(value); }},
          {"reader", [&](auto value) { t.reader = read_name<ClaimReader>(value); }},
          {"tool", text(t.tool)},
          {"version", text(t.version)},
          {"build", text(t.build)},
          {"run", text(t.run)},
          {"type", text(t.type)},
          {"suffix", text(t.suffix)},
          {"format", text(t.format)},
          {"quotient", text(t.quotient)},
          {"prelude", [&](auto value) { t.prelude += std::string(value) + "\n"; }},
          {"flush", text(t.flush)},
          {"finish", text(t.finish)},
          {"inlines",
           [&](auto value) {
             if (value != "yes" && value != "no") throw InputError("expected yes or no");
             t.inlines = value == "yes";
           }},
          {"rounds", count(t.rounds)},
          {"batch", count(t.batch)},
          {"nodes", count(t.nodes)}};
}

std::optional<Source> builtin_target_file(std::string_view name) {
  for (Source& file : builtin_target_files()) {
    if (file.name == name) return std::move(file);
  }
  return std::nullopt;
}

std::string builtin_target_names() {
  std::vector<std::string> names;
  for (const Source& file : builtin_target_files()) names.push_back(file.name);
  return joined(names, ", ");
}

/// Why the keys do not fit together, if they do not.
std::optional<std::string> inconsistency(const Target& t) {
  if (t.tool.empty() || t.run.empty()) return "a target needs the keys 'tool' and 'run'";
  if ((t.build + t.run).find("$tool") == std::string::npos ||
      (t.build + t.run).find("$file") == std::string::npos)
    return "'build' or 'run' must use $tool and $file";
  if (t.model.ints == Ints::nat) return "no language here has 'ints = nat'";
  if (t.reader && t.language != Language::c) return "the readers are for 'language = c'";
  if (t.language == Language::c &&
      (t.model.width() % 16 != 0 || !t.model.is_bounded() || t.model.division != Division::trunc))
    return "C has integers of 16, 32 or 64 bits, and 'division = trunc'";
  return std::nullopt;
}

}  // namespace

Target read_target(const Source& source) {
  Target target;
  const auto keys = keys_of(target);
  std::set<std::string_view> given;
  const auto set = [&](std::string_view key, std::string_view value) {
    if (key == "base") {
      const std::optional<Source> base = builtin_target_file(value);
      if (!given.empty() || !base)
        throw InputError("'base' comes first, and is one of " + builtin_target_names());
      target = read_target(*base);
    } else if (keys.contains(key)) {
      keys.at(key)(value);
    } else {
      std::string known = "base";
      for (const auto& entry : keys) known += fmt::format(", {}", entry.first);
      throw InputError("unknown key; the keys are " + known);
    }
    if (!given.insert(key).second && key != "prelude") throw InputError("this key is given twice");
  };
  for (const std::string_view line : split(source.text, '\n')) {
    if (line.starts_with('#')) continue;
    try {
      const std::size_t equals = line.find('=');
      if (equals == std::string_view::npos) throw InputError("expected 'key = value'");
      set(trimmed(line.substr(0, equals)), trimmed(line.substr(equals + 1)));
    } catch (const InputError& error) {
      throw SyntaxError(source, std::size_t(line.data() - source.text.data()), error.what());
    }
  }
  if (!given.contains("base") && !(given.contains("language") && given.contains("ints")))
    throw SyntaxError(source, 0, "a target needs the keys 'language' and 'ints', or 'base'");
  if (const std::optional<std::string> reason = inconsistency(target))
    throw SyntaxError(source, 0, *reason);
  target.name = source.name;
  return target;
}

Target find_target(const std::string& name_or_path) {
  if (const std::optional<Source> file = builtin_target_file(name_or_path))
    return read_target(*file);
  std::error_code ignored;
  if (!std::filesystem::exists(name_or_path, ignored)) {
    throw InputError(fmt::format("'{}' is neither a target's file nor a built-in target ({})",
                                 name_or_path, builtin_target_names()));
  }
  return read_target(read_source(name_or_path));
}

}  // namespace imp
