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

void read_unwanted(std::string_view list, std::vector<std::string>& without) {
  std::vector<std::string> known;
  for (const auto& names : {all_names<Form>(), all_names<IntegerType>(), all_names<Storage>()})
    known.insert(known.end(), names.begin() + 1, names.end());
  for (const std::string_view name : split(list, ',')) {
    if (std::ranges::count(known, name) == 0)
      throw InputError(
          fmt::format("'{}' is not one of {}", abbreviated(name, 60), joined(known, ", ")));
    without.emplace_back(name);
  }
}

std::map<std::string_view, SetKey> keys_of(Target& t, const std::filesystem::path& directory) {
  const auto text = [](std::string& field) {
    return [&field](std::string_view value) { field = value; };
  };
  const auto count = [](std::size_t& field, std::size_t least = 1, std::size_t most = 100'000) {
    return [&field, least, most](std::string_view value) {
      const auto [end, error] = std::from_chars(value.begin(), value.end(), field);
      if (error != std::errc() || end != value.end() || field < least || field > most)
        throw InputError(fmt::format("expected a number from {} to {}", least, most));
    };
  };
  return {
      {"about", text(t.about)},
      {"package", text(t.package)},
      {"needs", text(t.needs)},
      {"language",
       [&t, directory](auto value) { t.language = find_language(std::string(value), directory); }},
      {"ints", [&](auto value) { t.model.ints = read_name<Ints>(value); }},
      {"division", [&](auto value) { t.model.division = read_name<Division>(value); }},
      {"reader", [&](auto value) { t.reader = read_name<ClaimReader>(value); }},
      {"tool", text(t.tool)},
      {"version", text(t.version)},
      {"build", text(t.build)},
      {"run", text(t.run)},
      {"type", text(t.type)},
      {"suffix", text(t.suffix)},
      {"format", [&](auto value) { t.format = value; }},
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
      {"nodes", count(t.nodes)},
      {"turns", count(t.turns, 0, 1'000'000'000)},
      {"refusal",
       [&](auto value) {
         if (value.empty()) throw InputError("expected some words of the tool's message");
         t.refusals.push_back(lower_case(value));
       }},
      {"without", [&](auto value) { read_unwanted(value, t.without); }}};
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
  if (t.reader && !t.language.is_c()) return "the readers are for 'language = c'";
  if (t.language.is_c() &&
      (t.model.width() % 16 != 0 || !t.model.is_bounded() || t.model.division != Division::trunc))
    return "C has integers of 16, 32 or 64 bits, and 'division = trunc'";
  return std::nullopt;
}

void add_alternative(Target& target, const std::string& key, std::string_view command) {
  if ((key != "tool" && key != "build" && key != "run") || command.empty())
    throw InputError("'or' gives another command for the 'tool', 'build' or 'run' above it");
  target.alternatives[key].emplace_back(command);
}

void require_consistent(const Target& target, const Source& source) {
  for (const Target& variant : target.variants()) {
    if (const std::optional<std::string> reason = inconsistency(variant))
      throw SyntaxError(source, 0, *reason);
  }
}

/// As the file has it.
Target read_keys(const Source& source) {
  Target target;
  const auto keys = keys_of(target, std::filesystem::path(source.name).parent_path());
  std::set<std::string_view> given;
  std::string above;
  const auto set = [&](std::string_view key, std::string_view value) {
    if (key == "or") {
      add_alternative(target, above, value);
      return;
    }
    above = key;
    target.alternatives.erase(above);
    if (key == "base") {
      const std::optional<Source> base = builtin_target_file(value);
      if (!given.empty() || !base)
        throw InputError("'base' comes first, and is one of " + builtin_target_names());
      target = read_keys(*base);
    } else if (keys.contains(key)) {
      keys.at(key)(value);
    } else {
      std::string known = "base, or";
      for (const auto& entry : keys) known += fmt::format(", {}", entry.first);
      throw InputError("unknown key; the keys are " + known);
    }
    if (!given.insert(key).second && key != "prelude" && key != "refusal")
      throw InputError("this key is given twice");
  };
  for (const std::string_view line : split(source.text, '\n')) {
    if (line.starts_with('#')) continue;
    try {
      const std::size_t equals = line.find('=');
      if (equals == std::string_view::npos) throw InputError("expected 'key = value'");
      set(trimmed(line.substr(0, equals)), trimmed(line.substr(equals + 1)));
    } catch (const SyntaxError&) {
      throw;  // It is in the language's file.
    } catch (const InputError& error) {
      throw SyntaxError(source, std::size_t(line.data() - source.text.data()), error.what());
    }
  }
  if (!given.contains("base") && !(given.contains("language") && given.contains("ints")))
    throw SyntaxError(source, 0, "a target needs the keys 'language' and 'ints', or 'base'");
  require_consistent(target, source);
  // A simulator or a board may take hours where the base's processor takes a second.
  if (given.contains("run") && !given.contains("turns")) target.turns = 0;
  target.name = source.name;
  return target;
}

}  // namespace

bool Target::has(Form form) const {
  return !language.forms[form].empty() && std::ranges::count(without, imp::name(form)) == 0;
}

bool Target::has(Storage storage) const {
  return language.is_c() && std::ranges::count(without, imp::name(storage)) == 0;
}

std::vector<Target> Target::variants() const {
  std::vector<Target> all = {*this};
  for (const auto& [key, commands] : alternatives) {
    const std::size_t earlier = all.size();
    for (const std::string& command : commands) {
      for (std::size_t i = 0; i < earlier; ++i) {
        Target variant = all[i];
        keys_of(variant, {}).at(key)(command);
        all.push_back(std::move(variant));
      }
    }
  }
  return all;
}

void Target::use(IntegerTypes offered) {
  types = std::move(offered);
  for (const IntegerType unwanted : kEvery<IntegerType>) {
    if (std::ranges::count(without, imp::name(unwanted)) > 0) types.remove(unwanted);
  }
}

Target read_target(const Source& source) {
  Target target = read_keys(source);
  Language& language = target.language;
  if (!target.quotient.empty()) language.notation[Op::div] = target.quotient + "($left / $right)";
  if (language.is_c() && target.type.ends_with("_t"))
    target.prelude.insert(0, "#include <stdint.h>\n");
  target.use(language.is_c() ? IntegerTypes::assumed_in_c(target.type, target.model.width())
                             : language.types);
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
