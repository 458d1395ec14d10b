#include "cli/completion.hpp"

#include <string>
#include <string_view>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/output.hpp"
#include "properties/faults/fault.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// The values that a flag takes, where they can be listed.
std::string values_of(const CLI::Option& option) {
  std::vector<std::string> values;
  if (option.get_name() == "--property") {
    for (const Property& property : properties()) values.push_back(property.id);
  } else if (option.get_name() == "--fault") {
    for (const Fault& fault : faults()) values.emplace_back(fault.id);
  } else if (option.get_name() == "--syntax") {
    for (const Notation& notation : builtin_notations()) values.push_back(notation.name);
  } else if (const std::string type = option.get_type_name(); type.find('|') != std::string::npos) {
    for (const std::string_view value : split(type, '|')) values.emplace_back(value);
  }
  return joined(values, " ");
}

std::vector<const CLI::App*> commands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App*) { return true; });
}

std::vector<const CLI::Option*> flags_of(const CLI::App& command) {
  return command.get_options([](const CLI::Option* option) {
    return !option->get_lnames().empty() && !option->get_group().empty();
  });
}

std::string bash_script(const CLI::App& app) {
  std::string commands = "--help --version";
  std::string values;
  std::string flags;
  for (const CLI::App* command : commands_of(app)) {
    commands += " " + command->get_name();
    std::vector<std::string> names;
    for (const CLI::Option* option : flags_of(*command)) {
      names.push_back(option->get_name());
      if (const std::string words = values_of(*option); !words.empty())
        values += fmt::format("    {}:{}:*) words='{}' ;;\n", command->get_name(),
                              option->get_name(), words);
    }
    flags += fmt::format("    {}:*:-*) words='{}' ;;\n", command->get_name(), joined(names, " "));
  }
  return fmt::format(R"sh(_impcheck() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=''
  case "${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$word" in
{}{}  esac
  [ "$COMP_CWORD" -eq 1 ] && words='{}'
  # shellcheck disable=SC2207 # No word has a blank, and zsh has no mapfile.
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _impcheck impcheck
)sh",
                     values, flags, commands);
}

std::string fish_script(const CLI::App& app) {
  std::string script;
  for (const CLI::App* command : commands_of(app)) {
    script += fmt::format("complete -c impcheck -f -n __fish_use_subcommand -a {} -d {}\n",
                          command->get_name(), shell_quoted(command->get_description()));
    for (const CLI::Option* option : flags_of(*command)) {
      const std::string words = values_of(*option);
      script += fmt::format(
          "complete -c impcheck -n '__fish_seen_subcommand_from {}' -l {}{} -d {}\n",
          command->get_name(), option->get_lnames()[0],
          words.empty() ? "" : " -x -a '" + words + "'", shell_quoted(option->get_description()));
    }
  }
  return script;
}

class CompletionCommand final : public Command {
 public:
  explicit CompletionCommand(const CLI::App& app) : app_(app) {}

  void declare(Flags& flags) override {
    flags.required({"SHELL", "bash|zsh|fish", "The shell"}, shell_);
    flags.examples("source <(impcheck completion bash)\nimpcheck completion fish | source");
  }

  Exit run(const Common& common) override {
    if (shell_ != "bash" && shell_ != "zsh" && shell_ != "fish")
      throw InputError(fmt::format("'{}' is not one of bash, zsh, fish", shell_));
    std::string script = shell_ == "fish" ? fish_script(app_) : bash_script(app_);
    if (shell_ == "zsh")
      script.insert(0,
                    "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || "
                    "compinit\nbashcompinit\n");
    print_text(common.json() ? dump({{"script", script}}) + "\n" : script);
    return Exit::holds;
  }

 private:
  const CLI::App& app_;
  std::string shell_;
};

}  // namespace

std::unique_ptr<Command> completion_command(const CLI::App& app) {
  return std::make_unique<CompletionCommand>(app);
}

}  // namespace imp
