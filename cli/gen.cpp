#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/search_flags.hpp"
#include "harness/check/case_source.hpp"
#include "harness/report/text_report.hpp"
#include "harness/subject/seed_corpus.hpp"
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
    flags.text(
        {"--out", "DIR",
         "Write each case's text to a file of its own, with a dictionary: seeds for a fuzzer"},
        out_);
    search_.declare(flags);
    flags.examples(
        "impcheck gen --count 3 --seed 1 --preset leroy09\nimpcheck gen --count 1000 --syntax c "
        "--json");
  }

  Exit run(const Common& common) override {
    CheckRequest request = search_.request(common);
    const Notation& notation = common.syntax() ? *common.syntax() : canonical_notation();
    const Dialect dialect = parser_dialect(notation, Channel::utf8);
    const Property anything{.id = "gen"};
    if (out_ && !property_) property_ = "parser.reads";
    const Property* const property = property_ ? find_property(*property_) : &anything;
    if (property == nullptr)
      throw InputError(
          fmt::format("there is no property '{}'; see impcheck list", property_.value_or("")));
    // Whoever reads these cases runs them in one model.
    if (!property_) request.constraints.fix(request.constraints.model());
    GeneratorParameters inputs = property->inputs;
    inputs.dialect = &dialect;
    const CaseGenerator generator(request.constraints, inputs);
    if (const std::optional<std::string> reason = generator.skip_reason())
      throw InputError(property->id + " " + *reason);
    const std::uint64_t count = count_.value_or(generator.program_count().value_or(10));
    if (out_) {
      const SeedCorpus corpus(*out_);
      for (std::uint64_t i = 0; i < count; ++i) {
        const Case c = case_of(generator, *property, request.options.seed, i);
        corpus.add(
            i, c.text ? c.text->bytes : Printer().print(c.program, {.notation = &notation}) + "\n");
      }
      announce(common, request.options.seed, count, corpus.add_dictionary(dialect).string());
      return Exit::holds;
    }
    // The cases are written as they are made, so that any number fits in memory.
    print_text(
        fmt::format(fmt::runtime(common.json() ? R"({{"seed":{},"cases":[)" : "// seed {}\n"),
                    request.options.seed));
    for (std::uint64_t i = 0; i < count; ++i) {
      const Case c = case_of(generator, *property, request.options.seed, i);
      print_text(common.json() ? (i > 0 ? "," : "") + as_json(c, notation)
                               : as_text(c, notation, i));
    }
    if (common.json()) print_line("]}");
    return Exit::holds;
  }

  static void announce(const Common& common, std::uint64_t seed, std::uint64_t count,
                       const std::string& dictionary) {
    if (common.json()) {
      print_json({{"seed", seed}, {"files", count}, {"dictionary", dictionary}});
    } else {
      print_line(fmt::format("Wrote {} from seed {}, and the dictionary {}", counted(count, "file"),
                             seed, dictionary));
    }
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
    if (c.text) object["source"] = c.text->bytes;
    if (c.live != VarSet()) object["live"] = spell(c.live, c.names());
    if (!c.ranges.empty()) object["ranges"] = to_json(c.ranges, c.names());
    return dump(object);
  }

  SearchFlags search_;
  std::optional<std::uint64_t> count_;
  std::optional<std::string> property_;
  std::optional<std::string> out_;
};

}  // namespace

std::unique_ptr<Command> gen_command() { return std::make_unique<GenCommand>(); }

}  // namespace imp
