#pragma once

// Comparing two runs, and the pieces of a case that several families speak of.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "properties/property.hpp"

namespace imp {

/// A run, who made it, and how to make it again.
struct Behaviour : Run {
  Behaviour(std::string_view name, const Setting& setting, Replay how)
      : Run(how(setting)), who(name), replay(std::move(how)) {}
  Behaviour(std::string_view name, Run run) : Run(std::move(run)), who(name) {}

  [[nodiscard]] Observation side(const Names& names) const {
    return {std::string(who), show(*this, names), replay};
  }

  std::string_view who;
  Replay replay;
};

/// The case's program, from its store.
Behaviour run_by(Engine engine, const Toolchain& tools, const Case& c, const Setting& setting);
inline Behaviour run_by(Engine engine, const Toolchain& tools, const Case& c) {
  return run_by(engine, tools, c, setting_of(c));
}

/// A budget that is sure to be enough for a run like `first`, at `cost` steps for each of its own.
Setting ample_for(const Case& c, const Run& first, std::uint64_t cost = 1);

/// How closely a second run must follow the first.
enum class Strictness : std::uint8_t {
  exact,    // Ours: it ends within its ample budget, and goes wrong for the same reason.
  outside,  // Someone else's may be slower, and may meet another error first.
};

inline Strictness strictness_for(const Toolchain& tools, Service service) {
  return tools.outside().has(service) ? Strictness::outside : Strictness::exact;
}

/// The same outcome, and the same final values of `observed`: by default, of all the variables.
Verdict alike(const Case& c, const Behaviour& expected, const Behaviour& actual,
              Strictness strictness = Strictness::exact, const VarSet* observed = nullptr);
/// `first`, and the case's run by `engine`.
Verdict alike_by(Engine engine, const Toolchain& tools, const Case& c, const Behaviour& first);

/// The right sides of the assignments, and the operands of the comparisons in the guards.
std::vector<Aexp> expressions_of(const Case& c);
std::vector<Bexp> guards_of(const Case& c);

/// The value of an expression, or 1 or 0 for a test; or why there is none.
struct Evaluation {
  Stop stop;
  Int value;
  bool operator==(const Evaluation&) const = default;
};
Evaluation evaluate(const Toolchain& tools, Model model, Term t, const Store& store);
std::string show(const Evaluation& evaluation);
/// That two evaluations of `t` are the same.
Verdict same_value(const Case& c, Term t, std::string_view first, const Evaluation& expected,
                   std::string_view second, const Evaluation& actual);

/// The case's store on `kept`, and its other store elsewhere.
Store scrambled_outside(const VarSet& kept, const Case& c);

/// If `verdict` is a failure, it shows `other` as the second store.
Verdict with_other_store(Verdict verdict, const Case& c, const Store& other);

/// What a side of a comparison ran, where that is not the case's program from the case's store.
struct Start {
  Term command = {};
  const Store* store = nullptr;
};
/// If `verdict` is a failure, its first two sides show where they started.
Verdict started(Verdict verdict, const Case& c, Start first, Start second);

/// A loop that the run reaches, picked by the case's choice, and the store at its head.
struct LoopEntry {
  Com loop;
  Store store;
};
std::optional<LoopEntry> reached_loop(const Case& c);

}  // namespace imp
