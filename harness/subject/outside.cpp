#include "harness/subject/outside.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "properties/theorems/answers.hpp"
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

void Timeout::expect(const Program& program, std::uint64_t iterations) {
  const auto nodes = double(size(program.body()));
  const std::size_t depth = loop_depth(program.body());
  load_ = std::min(10.0, std::floor(1 + (nodes / 200) + (nodes * double(iterations) / 250'000) +
                                    (depth > 2 ? double(depth) : 0)));
}

std::string with_errors(const std::string& what, const Process& process) {
  constexpr std::size_t kShownLines = 3;
  std::vector<std::string> lines;
  for (const std::string_view line : split(process.errors, '\n')) {
    // A stack trace says little, and hides the message before it.
    if (!line.starts_with("at ") && line.find_first_not_of("^~ ") != std::string_view::npos)
      lines.push_back(abbreviated(line, 200));
  }
  lines.erase(lines.begin(), lines.end() - std::ptrdiff_t(std::min(lines.size(), kShownLines)));
  const std::string errors = joined(lines, "\n");
  return printable(
      errors.empty() ? what : fmt::format("{}\nits standard error ends with:\n{}", what, errors));
}

Misbehaviour misbehaviour_of(Process::Event event, const Process& process, double seconds) {
  if (event == Process::Event::timed_out)
    return {
        kHangs,
        with_errors(
            fmt::format("gives no answer within {:.3g} s (--timeout); does it flush its output?",
                        seconds),
            process)};
  if (event == Process::Event::flooded) {
    return {"the subject floods its output",
            with_errors(fmt::format("writes over {} MiB, starting: {}", Process::kMaxOutput >> 20U,
                                    abbreviated(process.output, 80)),
                        process)};
  }
  return {kCrashes, with_errors(process.ending(), process)};
}

Case probe_case(const Plan& plan, std::string_view text) {
  Case c;
  c.model = plan.space.model();
  c.program = parse(text);
  c.store = Store(c.names().size(), Unset::zero);
  return c;
}

void leave_out(Plan& plan, Constructs constructs, const std::string& reason, const Case& probe) {
  for (const std::string& name : constructs.names()) plan.left_out.push_back({name, reason});
  const std::string names = joined(constructs.names(), ",");
  plan.notes.push_back(fmt::format("Left out: {} (as by --without {}), as {}.",
                                   joined(constructs.names(), ", "), names, reason));
  if (constructs - plan.required != constructs)
    plan.failed_probes.push_back(
        {std::nullopt, probe, kLacks, {{"the subject", reason}}, "--require asks for " + names});
}

void confine(Plan& plan, const std::vector<Service>& services, Constructs lacking) {
  using enum Construct;
  const Model model = plan.space.model();
  const Constructs comparisons = {eq, ne, lt, le, gt, ge};
  Constructs core = {add, sub, if_, while_};
  if (((comparisons & plan.space.allowed) - lacking).empty()) core = core | comparisons;
  if (const Constructs missing = core & lacking & plan.space.allowed; !missing.empty()) {
    plan.obstacle =
        fmt::format("the core of IMP was not tested; if that is meant, add --without {}",
                    joined(missing.names(), ","));
  }
  plan.is_outside = true;
  plan.space.fix(model);
  // Implementations may differ on these without being wrong.
  plan.space.allowed = plan.space.allowed - lacking - Constructs{unfit, exotic_names};
  plan.properties.clear();
  for (Property property : properties()) {
    if (!property.service || std::ranges::count(services, *property.service) == 0) continue;
    const bool is_vcg = property.service == Service::vcg;
    property.demand.without = is_vcg ? Constructs{div, mod} : Constructs{assert_};
    // Our compiler rewrites nothing, but someone else's may.
    property.demand.idioms |=
        property.service == Service::compile && property.demand.fate == Fate::terminates;
    const Constructs unfair =
        (lacking | Constructs{unfit}) - (is_vcg ? Constructs() : Constructs{assert_});
    const Check on_one_store = [accepts_eager = plan.accepts_eager, check = property.check](
                                   const Toolchain& tools, const Case& c) {
      if (accepts_eager && shows_eagerness(c))
        return Verdict::premise_false("the run depends on whether and and or are eager");
      return check(tools, c);
    };
    property.check = [=, allowed = plan.space.allowed](const Toolchain& tools, const Case& c) {
      if (c.model != model)
        return Verdict::premise_false("the case is in another model than the subject");
      const Constructs used = constructs_of(c.program, c.store, c.model);
      if (used - unfair != used || (is_vcg && divides(c.program)))
        return Verdict::premise_false("the program has a construct that the subject is not sent");
      return has_huge_bounds(c) ? Verdict::over_budget()
                                : check_on_many_stores(on_one_store, tools, c, allowed);
    };
    plan.properties.push_back(std::move(property));
  }
}

}  // namespace imp
