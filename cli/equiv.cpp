#include "verifier/equiv.hpp"

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/gate.hpp"
#include "cli/input.hpp"
#include "cli/outcome.hpp"
#include "cli/search.hpp"
#include "properties/toolchain.hpp"
#include "src/support/text.hpp"
#include "verifier/verification_text.hpp"
#include "verifier/warnings.hpp"

namespace imp {
namespace {

/// Puts the result of one comparison into words.
struct Comparison {
  const std::vector<Source>& sources;
  const InputPair& inputs;
  const Names& names;
  const VarSet& observed;

  /// Of C, only what a side can read before it sets it.
  [[nodiscard]] Store start_of(const Store& start, std::initializer_list<std::size_t> sides) const {
    Store shown = start;
    for (const Var x : shown.all()) {
      const auto reads = [&](std::size_t side) {
        const Input& input = inputs.sides.at(side);
        const std::optional<Var> own = input.file.program.names.find(names[x]);
        return !input.c || (own && input.c->inputs.contains(*own));
      };
      if (std::ranges::none_of(sides, reads)) shown.unset(x);
    }
    return shown;
  }

  [[nodiscard]] Run observed_part(Run run) const {
    for (const Var x : run.store.all()) {
      if (!observed.contains(x)) run.store.unset(x);
    }
    return run;
  }

  [[nodiscard]] Json as_json(const Equivalence& result) const {
    Json report = {{"verdict", name(result.verdict)},
                   {"store", nullptr},
                   {"runs", nullptr},
                   {"reason", result.reason},
                   {"stores", result.counts.stores},
                   {"decided", result.counts.decided},
                   {"turns", result.turns ? Json(*result.turns) : Json()},
                   {"invariants", to_json(result.invariants)}};
    const auto& example = result.example;
    if (!example) return report;
    report["store"] = to_json(start_of(example->start, {0, 1}), names);
    for (std::size_t side = 0; side < 2; ++side) {
      const Run& run = example->runs.at(side);
      report["runs"].push_back(outcome_json(inputs.results ? observed_part(run) : run, names));
      for (const std::optional<Int>& value : example->printed.at(side))
        report["runs"][side]["printed"].push_back(value ? value->str() : "no value");
    }
    return report;
  }

  [[nodiscard]] std::string repeat(const Store& start, std::size_t side,
                                   const Common& common) const {
    const Input& input = inputs.sides.at(side);
    std::vector<std::pair<std::string, Int>> values = bindings(start_of(start, {side}), names);
    for (auto& [variable, value] : values) {
      if (side == 1 && inputs.second_names.contains(variable))
        variable = inputs.second_names.at(variable);
    }
    return run_command_line(sources[side].name, values, input, inputs.model, common);
  }

  [[nodiscard]] std::string as_text(const PairWitness::Example& example,
                                    const Common& common) const {
    std::string text = "from " + show(start_of(example.start, {0, 1}), names) + "\n";
    const bool prints = !example.printed[0].empty() || !example.printed[1].empty();
    for (std::size_t side = 0; side < 2; ++side)
      text += fmt::format("{} {}{}\n", sources[side].name,
                          show(observed_part(example.runs.at(side)), names),
                          prints ? ", having printed " + show(example.printed.at(side)) : "");
    if (const auto& [a, b] = example.runs; a.terminates() && b.terminates()) {
      VarSet differing;
      for (const Var x : observed.elements()) {
        if (a.store[x] != b.store[x]) differing.insert(x);
      }
      text += fmt::format("they differ in {}\n", differing == VarSet()
                                                     ? "what they print"
                                                     : joined(spell(differing, names), ", "));
    }
    return text + repeat(example.start, 0, common) + "\n" + repeat(example.start, 1, common);
  }
};

class Equiv final : public Command {
  void declare(Flags& flags) override {
    flags.required({"A", "", "One program or C file, or a folder of them"}, paths_[0]);
    flags.required({"B", "", "The other. The files of two folders are paired by name"}, paths_[1]);
    flags.text({"--observe", "LIST",
                "The variables to compare (default: all, or a C function's result); '' for none"},
               observe_);
    flags.toggle("--refine",
                 "Ask only that B agrees with A wherever A does not go wrong, as of a compiler",
                 refines_);
    declare_sampling(flags, sampling_);
    gate_.declare(flags);
    flags.examples(
        "impcheck equiv before.imp after.imp --observe q,r\n"
        "impcheck dce p.imp --live r | impcheck equiv p.imp - --observe r\n"
        "impcheck equiv old.c new.c --ints checked32 --refine\n"
        "impcheck equiv base/src src --require-proof --time 5m --junit equiv.xml");
  }

  [[nodiscard]] VarSet observed_of(const Names& names, const InputPair& inputs) const {
    VarSet usual;
    VarSet all;
    for (const Var x : names.all()) {
      all.insert(x);
      if (!inputs.results || inputs.results->contains(names[x])) usual.insert(x);
    }
    if (!observe_) return usual;
    Names extended = names;
    VarSet observed = read_variables(*observe_, extended);
    if (extended.size() > names.size()) {
      throw InputError(fmt::format("--observe: neither program has a variable '{}'; they have {}",
                                   extended[Var(names.size())],
                                   abbreviated(show(all, names), 200)));
    }
    // How a run ends is always compared.
    if (const std::optional<Var> stopped = names.find(c::kStopped); stopped && inputs.results)
      observed.insert(*stopped);
    return observed;
  }

  [[nodiscard]] ProofResult compare(const std::vector<Source>& sources,
                                    const Common& common) const {
    const InputPair inputs = read_pair(common, {sources[0], sources[1]});
    const auto& [first, second] = inputs.sides;
    ProgramPair pair(first.file.program, second.file.program,
                     refines_ ? Agreement::refinement : Agreement::equivalence);
    const VarSet observed = observed_of(pair.names(), inputs);
    const Equivalence result = compare_programs(Toolchain().verifier(), pair, observed,
                                                inputs.model, sampling_, Diligence::full);

    const Comparison comparison{sources, inputs, pair.names(), observed};
    ProofResult answer{std::string(name(result.verdict)), Exit::holds, result.reason};
    if (result.verdict == Equivalence::Verdict::differ) answer.exit = Exit::fails;
    if (result.verdict == Equivalence::Verdict::inconclusive) answer.exit = Exit::undecided;
    answer.json = comparison.as_json(result);
    answer.text = fmt::format("{}: {}\n", answer.verdict, result.reason);
    if (first.c && second.c)
      answer.text += fmt::format("  comparing {} in {} with {} in {}\n", first.c->function,
                                 sources[0].name, second.c->function, sources[1].name);
    if (!result.invariants.empty()) answer.text += indented(to_text(result.invariants), "  ");
    if (result.example) {
      answer.text += indented(comparison.as_text(*result.example, common), "  ");
      answer.repeat = comparison.repeat(result.example->start, 1, common);
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const ParsedFile& file = inputs.sides.at(side).file;
      std::ranges::copy(file.warnings, std::back_inserter(answer.warnings));
      std::ranges::copy(wrapped_literals(sources[side], file.program, inputs.model),
                        std::back_inserter(answer.warnings));
    }
    if (const std::optional<std::string> doubt = empty_comparison(pair, observed, result);
        doubt && observe_ != "")
      answer.warnings.push_back(fmt::format("{}: warning: {}", sources[1].name, *doubt));
    answer.add_model(inputs.model, first.c || second.c);
    return answer;
  }

  [[nodiscard]] ProofTask question(std::string name, const std::string& a, const std::string& b,
                                   const Common& common) const {
    return {
        std::move(name),
        fmt::format("{} {} {}.", b, refines_ ? "refines" : "agrees with", a),
        {a, b},
        [this, &common](const std::vector<Source>& sources) { return compare(sources, common); }};
  }

  [[nodiscard]] Exit compare_folders(const Common& common) const {
    std::vector<std::string> notes;
    const std::array lists = {programs_under(paths_[0], notes), programs_under(paths_[1], notes)};
    std::set<std::string> names(lists[0].begin(), lists[0].end());
    names.insert(lists[1].begin(), lists[1].end());
    std::vector<ProofTask> questions;
    for (const std::string& name : names) {
      const auto in = [&](std::size_t side) {
        return (std::filesystem::path(paths_.at(side)) / name).string();
      };
      ProofTask& asked = questions.emplace_back(question(name, in(0), in(1), common));
      for (std::size_t side = 0; side < 2; ++side) {
        if (std::error_code ignored; std::filesystem::exists(in(side), ignored)) continue;
        asked.files = {};
        asked.answer = [this, side](const std::vector<Source>&) {
          return gate_.no_answer("it has no partner in " + paths_.at(side));
        };
      }
    }
    return gate_.ask_all(questions, notes, common);
  }

  Exit run(const Common& common) override {
    if (paths_[0] == "-" && paths_[1] == "-")
      throw InputError("only one of the two programs can be standard input");
    const auto folders = std::ranges::count_if(paths_, is_folder);
    if (folders == 1) throw InputError("give two files or two folders, and not one of each");
    if (folders == 2) return compare_folders(common);
    return gate_.ask_one(question(paths_[1], paths_[0], paths_[1], common), common);
  }

  std::array<std::string, 2> paths_;
  std::optional<std::string> observe_;
  bool refines_ = false;
  Sampling sampling_;
  Gate gate_{std::string(name(Equivalence::Verdict::inconclusive))};
};

}  // namespace

std::unique_ptr<Command> equiv_command() { return std::make_unique<Equiv>(); }

}  // namespace imp
