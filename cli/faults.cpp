#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/search_flags.hpp"
#include "harness/mutation/mutation_run.hpp"
#include "harness/report/html_report.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

Faults faults_matching(const std::string& list) {
  std::vector<std::string_view> patterns = split(list, ',');
  if (patterns.empty()) patterns.emplace_back(list);
  const auto fits = [](std::string_view pattern, const Fault& fault) {
    return matches(std::string(pattern), std::string(fault.id));
  };
  Faults chosen = faults();
  for (const std::string_view pattern : patterns) {
    if (std::ranges::none_of(chosen, std::bind_front(fits, pattern)))
      throw InputError(
          fmt::format("--fault {} matches no seeded fault; see impcheck faults --list", pattern));
  }
  std::erase_if(chosen, [&](const Fault& fault) {
    return std::ranges::none_of(patterns, [&](auto pattern) { return fits(pattern, fault); });
  });
  return chosen;
}

class FaultsCommand final : public Command {
  void declare(Flags& flags) override {
    flags.text(
        {"--fault", "GLOB",
         "Search only for the faults whose ids match this pattern, or one of a list with commas"},
        pattern_);
    flags.toggle("--list", "Describe the faults without searching for them", lists_);
    search_.declare_search(
        flags, "How many cases each property may try on a fault before giving up (default: 50000)");
    search_.declare(flags);
    flags.text({"--html", "FILE", "Write a web page that shows which properties found each fault"},
               html_);
    flags.examples("impcheck faults\nimpcheck faults --fault 'dce.*' --seed 1 --html matrix.html");
  }

  Exit run(const Common& common) override {
    const Faults mutants = faults_matching(pattern_.value_or("*"));
    if (lists_) return describe(mutants, common);
    if (html_) require_writable(*html_);
    if (html_ && !is_stream(*html_)) replace_file(*html_, html_report(KillMatrix{0, false, 0, {}}));
    const CheckRequest request = search_.request(common);
    handle_signals();
    Console console(common.json());
    const KillMatrix matrix =
        mutation_run(request, mutants, console.listener(request.options.seed));
    console.clear();
    if (html_) replace_file(*html_, html_report(matrix));
    if (common.json()) {
      print_json(to_json(matrix));
    } else {
      print_text(matrix_text(matrix));
    }
    if (!matrix.complete) return Exit::undecided;
    return matrix.killed() == mutants.size() ? Exit::holds : Exit::fails;
  }

  static Exit describe(const Faults& mutants, const Common& common) {
    Json list = Json::array();
    for (const Fault& fault : mutants) {
      const bool is_deep = fault.depth != Depth::shallow;
      list.push_back({{"id", fault.id}, {"description", fault.description}, {"deep", is_deep}});
      if (!common.json())
        print_line(fmt::format("{}{}\n    {}", fault.id,
                               is_deep ? fmt::format("  (deep: {})", name(fault.depth)) : "",
                               fault.description));
    }
    if (common.json()) print_json({{"faults", list}});
    return Exit::holds;
  }

  SearchFlags search_;
  std::optional<std::string> pattern_;
  std::optional<std::string> html_;
  bool lists_ = false;
};

}  // namespace

std::unique_ptr<Command> faults_command() { return std::make_unique<FaultsCommand>(); }

}  // namespace imp
