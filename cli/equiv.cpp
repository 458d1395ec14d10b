#include "verifier/equiv.hpp"

#include <array>
#include <memory>
#include <optional>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/outcome.hpp"
#include "cli/output.hpp"
#include "cli/search.hpp"
#include "properties/toolchain.hpp"
#include "src/support/text.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

class Equiv final : public Command {
  void declare(Flags& flags) override {
    flags.required({"A", "", "One program"}, files_[0]);
    flags.required({"B", "", "The other"}, files_[1]);
    flags.text({"--observe", "LIST", "The variables to compare (default: all); '' for none"},
               observe_);
    declare_sampling(flags, sampling_);
    flags.examples(
        "impcheck equiv before.imp after.imp --observe q,r\n"
        "impcheck dce p.imp --live r | impcheck equiv p.imp - --observe r");
  }

  [[nodiscard]] VarSet observed_of(const Names& names) const {
    VarSet all;
    for (const Var x : names.all()) all.insert(x);
    if (!observe_) return all;
    Names extended = names;
    VarSet observed = read_variables(*observe_, extended);
    if (extended.size() > names.size()) {
      throw InputError(fmt::format("--observe: neither program has a variable '{}'; they have {}",
                                   extended[Var(names.size())],
                                   abbreviated(show(all, names), 200)));
    }
    return observed;
  }

  static Json report(const Equivalence& result, const Names& names) {
    Json report = {{"verdict", name(result.verdict)},
                   {"store", nullptr},
                   {"runs", nullptr},
                   {"reason", result.reason},
                   {"stores", result.tally.stores},
                   {"decided", result.tally.decided},
                   {"turns", result.turns ? Json(*result.turns) : Json()},
                   {"invariants", to_json(result.invariants)}};
    if (const auto& example = result.example) {
      report["store"] = to_json(example->start, names);
      report["runs"] = {outcome_json(example->runs[0], names),
                        outcome_json(example->runs[1], names)};
      for (std::size_t side = 0; side < 2; ++side) {
        for (const std::optional<Int>& value : example->printed[side])
          report["runs"][side]["printed"].push_back(value ? value->str() : "no value");
      }
    }
    return report;
  }

  void print_example(const PairWitness::Example& example, const VarSet& observed,
                     const Names& names, const Common& common) const {
    print_line("  from " + show(example.start, names));
    const auto& [a, b] = example.runs;
    for (std::size_t side = 0; side < 2; ++side) {
      Run shown = example.runs[side];
      for (const Var x : shown.store.all()) {
        if (!observed.contains(x)) shown.store.unset(x);
      }
      const bool prints = !example.printed[0].empty() || !example.printed[1].empty();
      print_line(fmt::format("  {} {}{}", files_[side], show(shown, names),
                             prints ? ", having printed " + show(example.printed[side]) : ""));
    }
    if (a.terminates() && b.terminates()) {
      VarSet differing;
      for (const Var x : observed.elements()) {
        if (a.store[x] != b.store[x]) differing.insert(x);
      }
      print_line("  they differ in " + (differing == VarSet()
                                            ? "what they print"
                                            : joined(spell(differing, names), ", ")));
    }
    for (const std::string& file : files_)
      print_line("  " + run_command_line(file, example.start, names, common));
  }

  Exit run(const Common& common) override {
    if (files_[0] == "-" && files_[1] == "-")
      throw InputError("only one of the two programs can be standard input");
    const Program first = common.read_program(files_[0]);
    ProgramPair pair(first, common.read_program(files_[1]));
    const VarSet observed = observed_of(pair.names());
    const Equivalence result = compare_programs(Toolchain().verifier(), pair, observed,
                                                common.model(), sampling_, Diligence::full);
    if (common.json()) {
      print_json(report(result, pair.names()));
    } else {
      print_line(fmt::format("{}: {}", name(result.verdict), result.reason));
      if (!result.invariants.empty()) print_text(indented(to_text(result.invariants), "  "));
      if (result.example) print_example(*result.example, observed, pair.names(), common);
    }
    if (result.verdict == Equivalence::Verdict::differ) return Exit::fails;
    return result.verdict == Equivalence::Verdict::inconclusive ? Exit::undecided : Exit::holds;
  }

  std::array<std::string, 2> files_;
  std::optional<std::string> observe_;
  Sampling sampling_;
};

}  // namespace

std::unique_ptr<Command> equiv_command() { return std::make_unique<Equiv>(); }

}  // namespace imp
