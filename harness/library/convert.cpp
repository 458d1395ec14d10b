#include "harness/library/convert.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace imp {
namespace {

// The installed enumerations never change their values, so each list is in the order of one.
constexpr std::array kPublicOps = {Op::num,     Op::var,    Op::add,   Op::sub,     Op::mul,
                                   Op::div,     Op::mod,    Op::true_, Op::false_,  Op::eq,
                                   Op::ne,      Op::lt,     Op::le,    Op::gt,      Op::ge,
                                   Op::not_,    Op::and_,   Op::or_,   Op::implies, Op::skip,
                                   Op::assert_, Op::assign, Op::seq,   Op::if_,     Op::while_};
constexpr std::array kPublicInts = {Ints::z,         Ints::nat,       Ints::wrap8,
                                    Ints::wrap16,    Ints::wrap32,    Ints::wrap64,
                                    Ints::checked8,  Ints::checked16, Ints::checked32,
                                    Ints::checked64, Ints::wrap63,    Ints::checked53};
constexpr std::array kPublicUnset = {Unset::zero, Unset::read_error, Unset::error};
constexpr std::array kPublicDivisions = {Division::floor, Division::trunc, Division::euclid};
constexpr std::array kPublicStatuses = {Status::pass, Status::fail, Status::inconclusive};
constexpr std::array kPublicStops = {Stop::none, Stop::lasso, Stop::no_rule, Stop::out_of_steps};

template <class Public, class List, class Projection = std::identity>
Public public_value(const List& list, auto value, Projection projection = {}) {
  return Public(std::ranges::find(list, value, projection) - list.begin());
}

}  // namespace

impcheck::Outcome to_public(Outcome outcome) {
  return public_value<impcheck::Outcome>(kPublicStops, outcome, outcome_of);
}
impcheck::Status to_public(Status status) {
  return public_value<impcheck::Status>(kPublicStatuses, status);
}
Stop from_public(impcheck::Outcome outcome) { return kPublicStops.at(std::size_t(outcome)); }

impcheck::Integer to_public(const Int& n) { return impcheck::Integer(n.str()); }

Int from_public(const impcheck::Integer& n) { return Int::parse(n.get_str()).value_or(0); }

impcheck::Term to_public(Term t, const Names& names) {
  if (t.is(Op::call)) return to_public(Bexp(t).expansion(), names);
  if (t.is(Op::print)) return {};  // It runs as `skip`.
  impcheck::Term term{public_value<impcheck::Op>(kPublicOps, t.op())};
  if (t.is(Op::num)) term.value = to_public(t.value());
  if (t.is(Op::var) || t.is(Op::assign)) term.name = names[t.var()];
  for (std::size_t i = 0; i < 3 && t.child(i); ++i)
    term.children.push_back(to_public(t.child(i), names));
  return term;
}

Json from_public(const impcheck::Term& term) {
  const Op op = kPublicOps.at(std::size_t(term.op));
  Json array = Json::array({spelling(op)});
  if (op == Op::num) array.push_back(term.value.get_str());
  if (op == Op::var || op == Op::assign) array.push_back(term.name);
  for (const impcheck::Term& child : term.children) array.push_back(from_public(child));
  return array;
}

impcheck::Store to_public(const Store& store, const Names& names) {
  impcheck::Store result;
  for (const auto& [name, value] : bindings(store, names)) result[name] = to_public(value);
  return result;
}

Store from_public(const impcheck::Store& store, const Names& names, Unset unset) {
  Store result(names.size(), unset);
  for (const auto& [name, value] : store) {
    if (const std::optional<Var> x = names.find(name)) result.set(*x, from_public(value));
  }
  return result;
}

impcheck::Variables to_public(const VarSet& variables, const Names& names) {
  const std::vector<std::string> list = spell(variables, names);
  return {list.begin(), list.end()};
}

impcheck::Ranges to_public(const Ranges& ranges, const Names& names) {
  const auto end = [](const Bound& b) {
    return b.is_finite() ? std::optional(to_public(b.value())) : std::nullopt;
  };
  impcheck::Ranges result;
  for (const Var x : Variables{ranges.size()})
    result[names[x]] = {end(ranges[index(x)].low), end(ranges[index(x)].high)};
  return result;
}

Ranges from_public(const impcheck::Ranges& ranges, const Names& names) {
  const auto end = [](const std::optional<impcheck::Integer>& n, int sign) {
    return n ? Bound(from_public(*n)) : Bound::infinite(sign);
  };
  Ranges result(names.size());
  for (const auto& [name, range] : ranges) {
    if (const std::optional<Var> x = names.find(name))
      result[index(*x)] = Interval::between(end(range.low, -1), end(range.high, 1));
  }
  return result;
}

Model from_public(impcheck::Model model) {
  return {kPublicInts.at(std::size_t(model.ints)), kPublicUnset.at(std::size_t(model.unset)),
          kPublicDivisions.at(std::size_t(model.division))};
}

impcheck::Case to_public(const Case& c) {
  return {{public_value<impcheck::Ints>(kPublicInts, c.model.ints),
           public_value<impcheck::Unset>(kPublicUnset, c.model.unset),
           public_value<impcheck::Division>(kPublicDivisions, c.model.division)},
          to_public(c.body(), c.names()),
          to_public(c.store, c.names()),
          to_public(c.live, c.names())};
}

}  // namespace imp
