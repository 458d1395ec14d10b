#include "generators/constructs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Constructs read_construct(std::string_view word) {
  if (word == "div" || word == "/") return {Construct::div, Construct::mod};
  for (const Construct construct : kEvery<Construct>) {
    const auto is_spelt_so = [&](std::optional<Op> op) { return op && spelling(*op) == word; };
    if (name(construct) == word || std::ranges::any_of(facts_of(construct).ops, is_spelt_so))
      return {construct};
  }
  throw InputError(fmt::format("no construct is called '{}'; they are {}", abbreviated(word, 40),
                               joined(Constructs::all().names(), ", ")));
}

void add_value(const Int& n, Model model, Constructs& used) {
  if (n < 0) used.add(Construct::negatives);
  if (n.bits() > kPlainBits) used.add(Construct::big);
  if (!model.contains(n)) used.add(Construct::unfit);
}

void add_term(Term t, Model model, Constructs& used) {
  for (; t; t = t.right()) {
    used = used | Constructs::of(t.op());
    if (t.is(Op::assert_)) return;
    if (t.is(Op::num)) add_value(t.value(), model, used);
    if (t.is(Op::seq) && t.left().is(Op::seq)) used.add(Construct::groups);
    if (t.left()) add_term(t.left(), model, used);
    if (t.is(Op::if_)) add_term(Com(t).else_branch(), model, used);
  }
}

}  // namespace

std::vector<std::string> Constructs::names() const {
  std::vector<std::string> list;
  for (const Construct construct : kEvery<Construct>) {
    if (has(construct)) list.emplace_back(name(construct));
  }
  return list;
}

Constructs read_constructs(std::string_view list) {
  Constructs constructs;
  for (const std::string_view word : split(list, ','))
    constructs = constructs | read_construct(word);
  return constructs;
}

Constructs constructs_of(const Program& program, const Store& store, Model model) {
  Constructs used;
  add_term(program.body(), model, used);
  for (const Var x : store.all()) {
    if (store.has(x)) add_value(store[x], model, used);
    if (!program.names.is_standard() && program.names[x].size() > 2)
      used.add(Construct::long_names);
  }
  return used;
}

Constructs constructs_of(Term t, Model model) {
  Constructs used;
  add_term(t, model, used);
  return used;
}

const Preset& find_preset(std::string_view name) {
  using enum Construct;
  constexpr Constructs kCommon = {add, skip, while_, groups, big, long_names};
  static constexpr auto kPresets = std::to_array<Preset>({
      {"full", {}, Constructs::all()},
      {"leroy09", {}, kCommon | Constructs{negatives, sub, eq, lt, if_}},
      {"leroy19", {}, kCommon | Constructs{negatives, sub, booleans, eq, le, not_, and_, if_}},
      {"bertot", {.unset = Unset::error}, kCommon | Constructs{negatives, lt}},
      {"lean",
       {.ints = Ints::nat},
       kCommon | Constructs{sub, mul, booleans, and_, or_, eq, le, gt, not_, if_}},
  });
  const auto* const found = std::ranges::find(kPresets, name, &Preset::name);
  if (found != kPresets.end()) return *found;
  throw InputError(
      fmt::format("no preset is called '{}'; they are full, leroy09, leroy19, bertot, lean", name));
}

}  // namespace imp
