#include "harness/library/convert.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

// The installed enumerations never change their values, so each list is in the order of one.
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
          to_public(c.body(), c.program),
          to_public(c.store, c.names()),
          to_public(c.live, c.names())};
}

Case from_public(impcheck::Model model, const impcheck::Term& program,
                 const impcheck::Store& store) {
  Case c;
  c.model = from_public(model);
  c.program = program_of(program);
  for (const auto& [name, value] : store) read_variable(name, c.program.names);
  c.store = from_public(store, c.names(), c.model.unset);
  return c;
}

Case from_public(const impcheck::Case& c) {
  Case own = from_public(c.model, c.program, c.store);
  for (const std::string& name : c.live) {
    if (const std::optional<Var> x = own.names().find(name)) own.live.insert(*x);
  }
  return own;
}

std::string show(const impcheck::Store& store) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : store) parts.push_back(name + " = " + value.get_str());
  return "{" + joined(parts, ", ") + "}";
}

}  // namespace imp
