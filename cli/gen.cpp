#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/search_flags.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

class GenCommand final : public Command {
  void declare(Flags& flags) override {
    flags.count({"--count", "N",
                 "How many test cases to print (default: 10, or all of them with --exhaustive)"},
                1, count_);
    flags.text({"--property", "ID", "Print the cases that check would test this property on"},
               property_);
    search_.declare(flags);
    flags.examples(
        "impcheck gen --count 3 --seed 1 --preset leroy09\nimpcheck gen --count 1000 --syntax c "
        "--json");
  }

  Exit run(const Common& common) override {
    Plan plan = search_.plan(common);
    const Property anything{.id = "gen", .statement = {}, .theorems = {}, .parts = {}, .check = {}};
    const Property* const property = property_ ? find_property(*property_) : &anything;
    if (property == nullptr)
      throw InputError(
          fmt::format("there is no property '{}'; see impcheck list", property_.value_or("")));
    // Whoever reads these cases runs them in one model.
    if (!property_) plan.space.fix(plan.space.model());
    const CaseGenerator generator(plan.space, property->demand);
    if (const std::optional<std::string> reason = generator.impossibility())
      throw InputError(property->id + " " + *reason);
    const std::uint64_t count = count_.value_or(generator.program_count().value_or(10));
    const Notation& notation = common.syntax() ? *common.syntax() : canonical_notation();
    // The cases are written as they are made, so that any number fits in memory.
    print_text(fmt::format(
        fmt::runtime(common.json() ? R"({{"seed":{},"cases":[)" : "// seed {}\n"), plan.seed));
    for (std::uint64_t i = 0; i < count; ++i) {
      const Case c = case_of(generator, *property, plan.seed, i);
      print_text(common.json() ? (i > 0 ? "," : "") + as_json(c, notation)
                               : as_text(c, notation, i));
    }
    if (common.json()) print_line("]}");
    return Exit::holds;
  }

  static std::string as_text(const Case& c, const Notation& notation, std::uint64_t number) {
    std::string text = fmt::format("\n{} case {}\n", notation.comment, number);
    for (const auto& [name, value] : describe_inputs(c))
      text += fmt::format("{} {}: {}\n", notation.comment, name, value);
    return text + Printer().print(c.program, {.notation = &notation}) + "\n";
  }

  static std::string as_json(const Case& c, const Notation& notation) {
    Json object = {
        {"text", Printer().print(c.program, {.notation = &notation, .layout = Layout::one_line})},
        {"program", to_json(c.body(), c.names())},
        {"store", to_json(c.store, c.names())},
        {"size", size(c.body())},
        {"model",
         {{"ints", name(c.model.ints)},
          {"unset", name(c.model.unset)},
          {"division", name(c.model.division)}}}};
    if (c.live != VarSet()) object["live"] = spell(c.live, c.names());
    if (!c.ranges.empty()) object["ranges"] = to_json(c.ranges, c.names());
    return dump(object);
  }

  SearchFlags search_;
  std::optional<std::uint64_t> count_;
  std::optional<std::string> property_;
};

}  // namespace

std::unique_ptr<Command> gen_command() { return std::make_unique<GenCommand>(); }

}  // namespace imp
