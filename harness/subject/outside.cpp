#include "harness/subject/outside.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/check/deduplicate.hpp"
#include "harness/report/status.hpp"
#include "harness/subject/other_model.hpp"
#include "properties/answers/answers.hpp"
#include "properties/saved_case.hpp"
#include "src/core/walk.hpp"
#include "src/semantics/big_step.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

bool divides(const Program& program) {
  bool found = false;
  program.for_each_part([&](Term part) { found |= !nodes_where(part, is_division).empty(); });
  return found;
}

/// Whether it takes the case once nothing in it divides by zero. Otherwise its error is about
/// something else, such as the syntax.
bool runs_without_division(const Operations& operations, Case c) try {
  for (const Term division : nodes_where(c.body(), is_division))
    c.program.tree.overwrite(
        division.id(), c.program.tree.make(division.op(), division.left(), c.program.tree.num(1)));
  const Run expected = reference_run(setting_of(c), c.body(), c.store);
  return !expected.terminates() ||
         !operations.run(c.model, c.program, c.store, (4 * expected.iterations) + 1000)
              .goes_wrong();
} catch (...) {  // It is only a hint, whatever ended the run.
  return false;
}

constexpr std::size_t kMaxBoundBits = 12'000;

/// Roughly how long the bounds of an analyser with exact arithmetic can grow, in bits.
std::size_t bound_length(Term t, std::vector<std::size_t>& lengths) {
  constexpr int kRounds = 3;  // Of a loop, before any widening.
  if (!t || t.is(Op::assert_)) return 0;
  if (t.is(Op::num)) return t.value().bits();
  if (t.is(Op::var)) return lengths[index(t.var())];
  std::size_t longest = 0;
  if (t.is(Op::seq)) {
    for (const Com c : Statements{Com(t)}) longest = std::max(longest, bound_length(c, lengths));
    return longest;
  }
  for (int round = 0; round < (t.is(Op::while_) && loop_depth(Com(t)) <= 3 ? kRounds : 1);
       ++round) {
    const std::size_t first = bound_length(t.child(0), lengths);
    const std::size_t second = bound_length(t.child(1), lengths);
    const std::size_t third = t.is(Op::if_) ? bound_length(Com(t).else_branch(), lengths) : 0;
    longest = std::max({longest, t.is(Op::mul) ? first + second : first, second, third});
  }
  if (t.is(Op::assign)) lengths[index(t.var())] = std::min(longest, kMaxBoundBits);
  return longest;
}

/// A run may square 0 or 1 for ever, while the ranges around it would fill any memory.
bool has_huge_bounds(const Case& c) {
  if (c.ranges.empty()) return false;
  std::vector<std::size_t> lengths(c.store.size());
  for (std::size_t i = 0; i < c.ranges.size(); ++i) {
    for (const Bound& end : {c.ranges[i].low, c.ranges[i].high})
      lengths[i] = std::max(lengths[i], end.value().bits());
  }
  return bound_length(c.body(), lengths) >= kMaxBoundBits;
}

}  // namespace

bool shows_eagerness(const Case& c) {
  struct Eager final : Evaluator {
    bool conjunction(Bexp b1, Bexp b2, Execution& s) const override {
      const bool first = beval(b1, s);
      return beval(b2, s) && first;
    }
    bool disjunction(Bexp b1, Bexp b2, Execution& s) const override {
      const bool first = beval(b1, s);
      return beval(b2, s) || first;
    }
  };
  return BigStep().run({Eager(), setting_of(c)}, c.body(), c.store).goes_wrong() &&
         !reference_run(setting_of(c), c.body(), c.store).goes_wrong();
}

std::optional<Verdict> Scope::objection(const Property& property, const Case& c) const {
  using enum Construct;
  if (c.model != model)
    return Verdict::premise_false("the case is in another model than the subject");
  const bool is_vcg = property.service == Service::vcg;
  const Constructs unfair =
      (lacking | Constructs{unfit}) - (is_vcg ? Constructs() : Constructs{assert_});
  if (!(constructs_of(c.program, c.store, c.model) & unfair).empty() ||
      (is_vcg && divides(c.program)))
    return Verdict::premise_false("the program has a construct that the subject is not sent");
  return has_huge_bounds(c) ? std::optional(Verdict::over_budget()) : std::nullopt;
}

Verdict OutsideConnection::check(const Property& property, const Case& c, Timeout timeout) try {
  if (std::optional<Verdict> verdict = scope_.objection(property, c)) return std::move(*verdict);
  tools_.replace(operations(timeout));
  if (property.service == Service::parse) return property.check(tools_, c);
  const Check on_one_store = [&](const Toolchain& tools, const Case& moved) {
    return scope_.is_ambiguous(moved)
               ? Verdict::premise_false("the run depends on whether and and or are eager")
               : property.check(tools, moved);
  };
  return check_on_many_stores(on_one_store, tools_, c, scope_.allowed);
} catch (...) {
  return verdict_of_exception();
}

Properties OutsideSubject::properties() const {
  Properties held = imp::properties();
  std::erase_if(held, [&](const Property& property) {
    return std::ranges::count(services_, property.service) == 0;
  });
  return held;
}

GeneratorParameters OutsideSubject::inputs(const Property& property) const {
  using enum Construct;
  GeneratorParameters inputs = property.inputs;
  inputs.without = property.service == Service::vcg ? Constructs{div, mod} : Constructs{assert_};
  inputs.dialect = &dialect_;
  // A program past 2^16 would take someone else's passes minutes.
  inputs.limit = std::min<std::size_t>(inputs.limit, 256);
  // Our compiler rewrites nothing, but someone else's may.
  inputs.idioms |=
      property.service == Service::compile && inputs.outcome == ExpectedOutcome::terminates;
  return inputs;
}

const Triage& OutsideSubject::triage() const { return by_trigger(); }

std::vector<std::string> OutsideSubject::hints(const Report& report, Deadline cutoff) {
  std::optional<Case> telling;
  bool runs_wrongly = false;
  for (const PropertyResult& result : report.results) {
    for (const Counterexample& found : result.counterexamples) {
      const Case c = read_saved_case({"case", found.saved_case}).c;
      if (!c.text && shows_eagerness(c)) telling = c;
      runs_wrongly |= find_property(result.id)->service == Service::run;
    }
  }
  std::vector<std::string> notes;
  const std::unique_ptr<OutsideConnection> connection = connect();
  const Operations operations = connection->operations({TimeoutMode::search, cutoff});
  if (telling && (!runs_wrongly || runs_without_division(operations, *telling)))
    notes.emplace_back(
        "One failure fits an 'and' or 'or' that always evaluates both sides. If that is intended, "
        "add --eager.");
  if (!runs_wrongly) return notes;
  if (const std::optional<Model> model = model_that_fits(operations, scope_)) {
    std::string flags =
        model->ints == scope_.model.ints ? "" : fmt::format(" --ints {}", name(model->ints));
    if (model->division != scope_.model.division)
      flags += fmt::format(" --division {}", name(model->division));
    notes.push_back("The results fit another model of values. If that is intended, add" + flags);
  }
  return notes;
}

void OutsideSubject::settle(Probes& probes, std::vector<Service> services, Constructs lacking) {
  using enum Construct;
  Constraints& constraints = probes.constraints;
  for (const Lack& lack : probes.lacks) lacking = lacking | lack.constructs;
  const Constructs comparisons = {eq, ne, lt, le, gt, ge};
  Constructs core = kCoreConstructs;
  if (((comparisons & constraints.allowed) - lacking).empty()) core = core | comparisons;
  if (const Constructs missing = core & lacking & constraints.allowed; !missing.empty()) {
    probes.inconclusive_reason =
        fmt::format("the core of IMP was not tested; if that is meant, add --without {}",
                    joined(missing.names(), ","));
  }
  constraints.fix(constraints.model());
  // Implementations may differ on these without being wrong.
  constraints.allowed = constraints.allowed - lacking - Constructs{unfit, exotic_names};
  probes.tested = reachable(constraints.allowed) - Constructs{assert_};
  services_ = std::move(services);
  scope_ = {constraints.model(), constraints.allowed, lacking, scope_.connectives};
}

Case probe_case(const Probes& probes, std::string_view text) {
  Case c;
  c.model = probes.constraints.model();
  c.program = parse(text);
  c.store = Store(c.names().size(), Unset::zero);
  return c;
}

void leave_out(Probes& probes, Constructs constructs, const std::string& reason,
               std::string_view probe) {
  probes.lacks.push_back({constructs, reason, probe_case(probes, probe)});
  probes.notes.push_back(fmt::format("Left out: {} (as by --without {}), as {}.",
                                     joined(constructs.names(), ", "),
                                     joined(constructs.names(), ","), reason));
}

}  // namespace imp
