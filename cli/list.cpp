#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "properties/property.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Json listed(const Properties& list) {
  Json array = Json::array();
  for (const Property& property : list) {
    array.push_back({{"id", property.id},
                     {"kind", name(property.kind)},
                     {"statement", property.statement},
                     {"theorems", property.theorems},
                     {"calls_solver", property.calls_solver()},
                     {"operation", property.service ? Json(name(*property.service)) : Json()}});
  }
  return array;
}

class ListCommand final : public Command {
  void declare(Flags& flags) override {
    flags.list({"--property", "GLOB",
                "List only the properties whose ids match this pattern; may be repeated"},
               patterns_);
    flags.examples("impcheck list --property 'dce.*'");
  }

  Exit run(const Common& common) override {
    const Properties list = select(properties(), patterns_);
    if (common.json()) {
      print_json({{"properties", listed(list)}, {"claims", listed(claims())}});
      return Exit::holds;
    }
    for (const Property& property : list) {
      print_line(fmt::format(
          "{}{}{}{}\n    {}", property.id,
          property.theorems.empty() ? "" : "  (" + joined(property.theorems, ", ") + ")",
          property.kind == PropertyKind::theorem ? "" : fmt::format("  [{}]", name(property.kind)),
          property.calls_solver() ? "  [Z3]" : "", property.statement));
    }
    return Exit::holds;
  }

  std::vector<std::string> patterns_;
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<ListCommand>(); }

}  // namespace imp
