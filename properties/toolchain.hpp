#pragma once

// The one seam between the theorems and what they are tested on. The reference fills it in, a
// seeded fault replaces one rule, and an outside implementation replaces whole operations.

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>

#include "src/absint/annotate.hpp"
#include "src/absint/intervals.hpp"
#include "src/absint/signs.hpp"
#include "src/logic/hoare_checker.hpp"
#include "src/logic/obligations.hpp"
#include "src/machine/compiler.hpp"
#include "src/machine/fast_machine.hpp"
#include "src/optimize/dce.hpp"
#include "src/semantics/big_step.hpp"
#include "src/semantics/denotational.hpp"
#include "src/semantics/environment.hpp"
#include "src/semantics/fuel.hpp"
#include "src/semantics/rule_checker.hpp"
#include "src/semantics/small_step.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/passes.hpp"

namespace imp {

enum class Engine : std::uint8_t { big_step, small_step, fuel, denotational, vm, fast_vm, native };

constexpr std::string_view name(Engine engine) {
  switch (engine) {
    case Engine::big_step: return "big-step";
    case Engine::small_step: return "small-step";
    case Engine::fuel: return "fuel";
    case Engine::denotational: return "denotational";
    case Engine::vm: return "vm";
    case Engine::fast_vm: return "fast-vm";
    case Engine::native: return "native";
  }
  return {};
}

/// Whether it runs compiled code, and so counts transitions and not reductions.
constexpr bool is_machine(Engine engine) {
  return engine == Engine::vm || engine == Engine::fast_vm || engine == Engine::native;
}

/// The operations that a subject can offer.
enum class Service : std::uint8_t { run, compile, optimize, analyze, vcg, parse };

constexpr std::string_view name(Service service) {
  switch (service) {
    case Service::run: return "run";
    case Service::compile: return "compile";
    case Service::optimize: return "optimize";
    case Service::analyze: return "analyze";
    case Service::vcg: return "vcg";
    case Service::parse: return "parse";
  }
  return {};
}

struct ParserAnswer {
  bool accepts = false;
  std::optional<Program> tree = {};  // If it accepts, and what it gives is well formed.
  std::string said = {};             // Otherwise, why not.
};

/// Whole operations, as someone else implements them. Each that is given stands in for ours.
struct Operations {
  /// May give up, with `out_of_steps`, after that many iterations of loops.
  std::function<Run(Model, const Program&, const Store&, std::uint64_t max_iterations)> run;
  /// Adds the variables that its code needs to `names`.
  std::function<Code(Model, const Program&, Names& names)> compile;
  /// The result's variables begin with the source's.
  std::function<Program(Model, const Program&, const VarSet& live)> optimize;
  std::function<std::optional<Ranges>(Model, const Program&, const Ranges&)> analyze;
  /// Builds the conditions in the program's tree.
  std::function<Conditions(Model, Program&)> vcg;
  std::function<ParserAnswer(const std::string& text)> parse;

  [[nodiscard]] bool has(Service service) const {
    switch (service) {
      case Service::run: return bool(run);
      case Service::compile: return bool(compile);
      case Service::optimize: return bool(optimize);
      case Service::analyze: return bool(analyze);
      case Service::vcg: return bool(vcg);
      case Service::parse: return bool(parse);
    }
    no_such_case();
  }
};

class Toolchain {
 public:
  /// The reference.
  Toolchain();

  /// The rules of one pass, such as `Compiler`.
  template <class Pass>
  [[nodiscard]] const Pass& rules() const {
    return *static_cast<const Pass*>(rules_[Passes::position<Pass>()].get());
  }
  /// Puts a subclass of a pass in its place.
  template <class Faulty>
  void replace() {
    constexpr std::size_t kAt = Passes::position<Faulty>();
    rules_[kAt] = std::shared_ptr<const Passes::At<kAt>>(std::make_shared<Faulty>());
  }
  void replace(Operations operations) { outside_ = std::move(operations); }
  [[nodiscard]] const Operations& outside() const { return outside_; }

  // Whole operations.
  [[nodiscard]] Run run(Model model, const Program& program, const Store& store,
                        const Run& expected) const;
  [[nodiscard]] Code compile(Model model, const Program& program, Names& names) const;
  [[nodiscard]] Program optimize(Model model, const Program& program, const VarSet& live) const;
  [[nodiscard]] std::optional<Ranges> analyze(Model model, const Program& program,
                                              const Ranges& start) const;
  [[nodiscard]] Conditions vcg(Model model, Program& program) const;
  [[nodiscard]] ParserAnswer parse(const std::string& text) const;

  // The passes, joined to those that they use.
  [[nodiscard]] Run run(Engine engine, const Setting& setting, Com c, Store store) const;
  [[nodiscard]] Semantics semantics(const Setting& setting) const {
    return {rules<Evaluator>(), setting};
  }
  [[nodiscard]] Logic logic(Tree& tree, Model model) const {
    return {tree, model, rules<Substitution>()};
  }
  template <Domain D>
  [[nodiscard]] AnalyserFor<D> analyser(Model model,
                                        Strategy strategy = Strategy::widen_narrow) const {
    return {rules<Analyser<D>>(), rules<D>(), model, strategy};
  }

  [[nodiscard]] VerifierPasses verifier() const { return verifier(rules<VerifierRules>()); }
  [[nodiscard]] VerifierPasses verifier(const VerifierRules& own) const {
    return {own,
            rules<Evaluator>(),
            rules<BigStep>(),
            rules<SmallStep>(),
            rules<Compiler>(),
            rules<Translator>(),
            rules<Backend>(),
            rules<ObligationGenerator>(),
            rules<Analyser<Intervals>>(),
            rules<Intervals>(),
            rules<ProductRules>()};
  }

 private:
  // A tuple would do, but one this long takes seconds to compile in each file that includes it.
  template <class... Members>
  struct List {
    using Rules = std::array<std::shared_ptr<const void>, sizeof...(Members)>;

    template <std::size_t kAt>
    using At = std::tuple_element_t<kAt, std::tuple<Members...>>;
    static Rules reference() { return {std::make_shared<Members>()...}; }
    template <class Pass>
    static consteval std::size_t position() {
      std::size_t i = 0;
      while (!std::array{std::is_base_of_v<Members, Pass>...}.at(i)) ++i;
      return i;
    }
  };
  using Passes = List<Lexer, Grammar, Printer, Evaluator, EnvRelations, EnvFunctions, BigStep,
                      SmallStep, Interpreter, Denotational, Deriver, RuleChecker, Compiler, Machine,
                      Translator, Backend, Liveness, DeadCode, Substitution, ConditionGenerator,
                      ProofBuilder, HoareChecker, ObligationGenerator, VerifierRules, ProductRules,
                      Intervals, Signs, Analyser<Intervals>, Analyser<Signs>>;

  Passes::Rules rules_;
  Operations outside_;
};

}  // namespace imp
