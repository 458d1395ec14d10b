// The steps of Shrinks on numbers, variables and the inputs besides the program.

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "generators/shrink/shrinks.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Nearer to 0: by all the way, by half, by a quarter, and so on. A search that restarts after each
/// success finds a threshold in logarithmic time.
std::vector<Int> simpler_numbers(const Int& n) {
  std::vector<Int> list;
  for (const Int& small : {Int(0), Int(1), Int(-1), Int(2)}) {
    if (abs(small) < abs(n)) list.push_back(small);
  }
  if (n < 0) list.push_back(-n);
  if (n.bits() > 3) {
    const Int power = Int::power_of_two(unsigned(n.bits() - 1));
    list.push_back(n < 0 ? -power : power);
  }
  for (Int step = quotient(n, 2, Division::trunc); step != 0;
       step = quotient(step, list.size() < 12 ? 2 : 64, Division::trunc)) {
    list.push_back(n - step);
  }
  if (n.bits() > 1) list.push_back(n < 0 ? n + 1 : n - 1);
  return list;
}

/// Grows with the number, roughly as its logarithm for large ones, but strictly up to 2^20.
std::uint64_t weight(const Int& n) {
  if (n.is_absent()) return 1;
  const std::size_t bits = n.bits();
  const Int top = bits <= 20
                      ? abs(n)
                      : quotient(abs(n), Int::power_of_two(unsigned(bits - 20)), Division::trunc);
  return (((std::max<std::size_t>(bits, 20) - 20) << 20U) + std::uint64_t(top.small())) * 2 +
         (n < 0 ? 1 : 0);
}

template <class Change>
bool offer_changed(const Case& c, const Shrinks::Offer& take, const Change& change) {
  Case edited = c;
  change(edited);
  tidy(edited);
  return take(std::move(edited));
}

/// Maps the literals, the store and the ends of the ranges.
template <class Map>
void map_numbers(Case& c, const Map& map) {
  for (const Site& site : sites_of(c.program)) {
    if (site.term.is(Op::num))
      c.program.tree.overwrite(site.term.id(), c.program.tree.num(map(site.term.value())));
  }
  for (const Var x : c.store.all()) {
    if (c.store.has(x)) c.store.set(x, map(c.store[x]));
  }
  for (Interval& range : c.ranges) {
    for (Bound* end : {&range.low, &range.high}) {
      if (end->is_finite()) *end = map(end->value());
    }
  }
}

/// Replaces a number wherever it stands, which keeps the equalities that a failure may need.
void replace_everywhere(Case& c, const Int& from, const Int& to) {
  map_numbers(c, [&](const Int& n) { return n == from ? to : n; });
}

/// Moves `origin` to 0 with the numbers near it, which keeps a counter's distance from its bound.
void translate(Case& c, const Int& origin) {
  map_numbers(c, [&](const Int& n) { return abs(n - origin) * 2 < abs(origin) ? n - origin : n; });
}

VarSet used_variables(const Case& c) {
  VarSet used;
  c.program.for_each_part([&](Term part) { used |= named_variables(part); });
  for (const Code* code : {&c.context.before, &c.context.after}) {
    for (const Instruction& i : *code) {
      if (i.opcode == Opcode::var || i.opcode == Opcode::setvar) used.insert(i.var());
    }
  }
  return used;
}

/// Keeps only the variables in `kept`, under their own names or the standard ones.
Case restricted(const Case& c, const VarSet& kept, bool keeps_names) {
  std::vector<Var> renaming(c.store.size(), Var(c.store.size()));
  Names names;
  std::size_t count = 0;
  for (const Var x : kept.elements()) {
    renaming[index(x)] = Var(count++);
    if (keeps_names) names.intern(c.names()[x]);
  }
  return with_renamed(c, renaming, keeps_names ? names : Names::standard(count));
}

// A name alone may be the trigger, though the program never uses it.
bool drop_one_unused(const Case& c, const VarSet& used, const Shrinks::Offer& take) {
  for (const Var x : Variables{c.store.size() <= 12 ? c.store.size() : 0}) {
    if (used.contains(x)) continue;
    VarSet others;
    VarSet alone;
    for (const Var y : c.store.all()) (y == x ? alone : others).insert(y);
    if (take(restricted(c, others, !c.names().is_standard()))) return true;
    const std::vector<Var> renaming(c.store.size(), x);
    if (used != VarSet() && take(restricted(with_renamed(c, renaming, c.names()), alone, true)))
      return true;
  }
  return false;
}

}  // namespace

Measure measure(const Case& c) {
  Measure m{
      size(c.body()), size(c.program.pre()) + size(c.program.post()), 0, 2 * c.store.size(), 0,
      c.choice};
  m.variables += c.names().is_standard() ? 0U : 1U;
  m.model = std::size_t(c.model.ints != Model().ints) +
            std::size_t(c.model.unset != Model().unset) +
            std::size_t(c.model.division != Model().division);
  m.inputs = c.live.size() + c.context.before.size() + c.context.after.size() +
             c.context.stack.size() + c.program.declared.size() + c.program.predicates.size();
  c.program.for_each_part([&](Term part) {
    for_each_node(part, [&](Term t) {
      if (t.is(Op::num)) m.magnitude += weight(t.value());
      if (form_of(t) != NodeForm()) ++m.inputs;
      if (t.is(Op::seq) && t.left().is(Op::seq)) m.inputs += size(t.left());
    });
  });
  for (const VariableForm& x : c.variables)
    m.inputs += std::size_t(x.is_constant) + std::size_t(x.storage != Storage::local) +
                std::size_t(x.type != IntegerType::plain);
  for (const Store* store : {&c.store, &c.other}) {
    for (const Var x : store->all()) m.magnitude += weight((*store)[x]);
  }
  for (const Interval& range : c.ranges) {
    for (const Bound& end : {range.low, range.high})
      m.magnitude += end.is_finite() ? 1 + weight(end.value()) : 0;
  }
  return m;
}

bool Shrinks::shrink_literal(Term literal, const Offer& take) const {
  return std::ranges::any_of(simpler_numbers(literal.value()), [&](const Int& n) {
    return take(
        with_replaced(c_, literal, [&](Case& edited) { return edited.program.tree.num(n); }));
  });
}

bool Shrinks::shrink_inputs(const Offer& take) const {
  const auto offer = [&](const auto& change) { return offer_changed(c_, take, change); };
  if (c_.program.pre() && offer([](Case& c) { c.program.set_pre({}); })) return true;
  if (c_.program.post() && offer([](Case& c) { c.program.set_post({}); })) return true;
  if (c_.program.declared != VarSet() && offer([](Case& c) { c.program.declared = {}; }))
    return true;
  if (offer([](Case& c) { c.context = {}; })) return true;
  for (const Var x : c_.store.all()) {
    if (c_.store.has(x) && c_.store[x].bits() > 8 &&
        offer([&](Case& c) { translate(c, c_.store[x]); }))
      return true;
  }
  if (!c_.context.stack.empty() && offer([](Case& c) { c.context.stack.pop_back(); })) return true;
  for (Code Context::* const part : {&Context::before, &Context::after}) {
    for (Pc i = 0; i < length(c_.context.*part); ++i) {
      if (offer([&](Case& c) { (c.context.*part).erase((c.context.*part).begin() + i); }))
        return true;
    }
  }
  for (const Var x : c_.live.elements()) {
    if (offer([&](Case& c) { c.live.erase(x); })) return true;
  }
  for (std::uint32_t choice = 0; choice < std::min(c_.choice, 12U); ++choice) {
    if (offer([&](Case& c) { c.choice = choice; })) return true;
  }
  return shrink_forms(take);
}

bool Shrinks::shrink_forms(const Offer& take) const {
  const auto offer = [&](const auto& change) { return offer_changed(c_, take, change); };
  std::vector<Term> formed;
  for_each_node(c_.body(), [&](Term t) {
    if (form_of(t) != NodeForm()) formed.push_back(t);
  });
  const auto offer_plain = [&](std::span<const Term> nodes) {
    return offer([&](Case& c) {
      for (const Term t : nodes) set_form(c.program.tree, t, {});
    });
  };
  if (formed.size() > 1 && offer_plain(formed)) return true;
  if (!c_.variables.empty() && offer([](Case& c) { c.variables.clear(); })) return true;
  for (const Term& t : formed) {
    if (offer_plain({&t, 1})) return true;
  }
  for (const Var x : Variables{c_.variables.size()}) {
    const auto [is_constant, storage, type] = c_.form_of(x);
    for (const VariableForm plainer : {VariableForm{false, storage, type},
                                       {is_constant, Storage::local, type},
                                       {is_constant, storage, IntegerType::plain}}) {
      if (plainer != c_.form_of(x) && offer([&](Case& c) { c.variables[index(x)] = plainer; }))
        return true;
    }
  }
  return false;
}

bool Shrinks::shrink_variables(const Offer& take) const {
  const VarSet used = used_variables(c_);
  if (take(restricted(c_, used, false))) return true;
  if (!c_.names().is_standard() && take(restricted(c_, used, true))) return true;
  if (drop_one_unused(c_, used, take)) return true;
  const std::vector<Var> variables = used.elements();
  if (variables.size() > 12) return false;
  for (const Var x : variables) {
    for (const Var y : variables) {
      if (x == y) continue;
      std::vector<Var> renaming(c_.store.size());
      for (const Var z : c_.store.all()) renaming[index(z)] = z == x ? y : z;
      Case merged = with_renamed(c_, renaming, c_.names());
      merged.store.set(y, c_.store[y]);
      tidy(merged);
      if (take(restricted(merged, used_variables(merged), !c_.names().is_standard()))) return true;
    }
    // A variable that is only read can give way to its value: the store moves into the program.
    Case inlined = c_;
    for (const Site& site : sites_of(inlined.program)) {
      if (site.term.is(Op::var) && site.term.var() == x && c_.store.has(x))
        inlined.program.tree.overwrite(site.term.id(), inlined.program.tree.num(c_.store[x]));
    }
    if (take(restricted(inlined, used_variables(inlined), !c_.names().is_standard()))) return true;
  }
  return false;
}

bool Shrinks::shrink_values(const Offer& take) const {
  const auto offer = [&](const auto& change) { return offer_changed(c_, take, change); };
  for (const Var x : c_.store.all()) {
    for (const Int& n : c_.store.has(x) ? simpler_numbers(c_.store[x]) : std::vector<Int>{0}) {
      if (offer([&](Case& c) { c.store.set(x, n); })) return true;
      if (c_.store.has(x) && offer([&](Case& c) { replace_everywhere(c, c_.store[x], n); }))
        return true;
    }
    for (const Int& n : c_.other.size() > 0 ? simpler_numbers(c_.other[x]) : std::vector<Int>()) {
      if (offer([&](Case& c) { c.other.set(x, n); })) return true;
    }
  }
  return shrink_ranges(take);
}

bool Shrinks::shrink_ranges(const Offer& take) const {
  const auto offer = [&](const auto& change) { return offer_changed(c_, take, change); };
  for (std::size_t i = 0; i < c_.ranges.size(); ++i) {
    for (const auto& [end, sign] : {std::pair{&Interval::low, -1}, {&Interval::high, 1}}) {
      const Bound& bound = c_.ranges[i].*end;
      if (!bound.is_finite()) continue;
      const std::vector<Int> numbers = simpler_numbers(bound.value());
      std::vector<Bound> simpler = {Bound::infinite(sign)};
      simpler.insert(simpler.end(), numbers.begin(), numbers.end());
      for (const Bound& b : simpler) {
        if (offer([&, which = end](Case& c) { c.ranges[i].*which = b; })) return true;
      }
    }
  }
  return false;
}

}  // namespace imp
