#include <algorithm>
#include <memory>
#include <optional>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "harness/targets/tool.hpp"
#include "src/support/error.hpp"

namespace imp {
namespace {

class TargetsCommand final : public Command {
  void declare(Flags& flags) override {
    flags.text(
        {"--show", "NAME", "Print a built-in target's file, or a language's such as lua.language"},
        shown_);
    flags.examples("impcheck targets\nimpcheck targets --show sdcc > board.target");
  }

  Exit run(const Common& common) override {
    if (shown_) return show_file(common);
    Json list = Json::array();
    for (const Source& file : builtin_target_files()) {
      const Target target = read_target(file);
      const bool is_installed = !std::ranges::all_of(target.variants(), [](const Target& variant) {
        return missing_program(variant).has_value();
      });
      list.push_back({{"name", target.name},
                      {"installed", is_installed},
                      {"package", target.package},
                      {"about", target.about},
                      {"language", target.language.name},
                      {"model", to_flags(target.model)},
                      {"tool", target.tool}});
      if (!common.json())
        print_line(fmt::format("{:<10}{:<11}apt install {}\n{:10}{}", target.name,
                               is_installed ? "installed" : "missing", target.package, "",
                               target.about));
    }
    if (common.json()) print_json({{"targets", list}});
    return Exit::holds;
  }

  [[nodiscard]] Exit show_file(const Common& common) const {
    std::vector<Source> files = builtin_target_files();
    for (const Source& language : builtin_language_files())
      files.push_back({language.name + ".language", language.text});
    for (const Source& file : files) {
      if (file.name != *shown_) continue;
      if (common.json()) {
        print_json({{"name", file.name}, {"text", file.text}});
      } else {
        print_text(file.text);
      }
      return Exit::holds;
    }
    throw InputError(
        fmt::format("--show: '{}' is no built-in target; see impcheck targets", *shown_));
  }

  std::optional<std::string> shown_;
};

}  // namespace

std::unique_ptr<Command> targets_command() { return std::make_unique<TargetsCommand>(); }

}  // namespace imp
