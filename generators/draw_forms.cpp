#include "generators/draw_forms.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "generators/policy.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

template <class Enum>
std::vector<Enum> some_of(Rng& rng, std::size_t percent) {
  std::vector<Enum> chosen;
  for (const Enum e : kEvery<Enum>) {
    if (e != Enum() && rng.percent(percent)) chosen.push_back(e);
  }
  return chosen;
}

std::vector<IntegerType> draw_types(Rng& rng) {
  static_assert(policy::kIntegerTypes.size() == kEvery<IntegerType>.size());
  std::vector<IntegerType> types(1 + rng.below(4));
  for (IntegerType& type : types) type = IntegerType(rng.weighted(policy::kIntegerTypes));
  return types;
}

void use_idioms(Program& program) {
  for_each_node(program.body(), [&](Term t) {
    const auto* const idiom = std::ranges::find_if(
        kEvery<Form>, [&](Form form) { return is_idiom(form) && suits(form, t); });
    if (idiom != kEvery<Form>.end()) set_form(program.tree, t, {*idiom});
  });
}

void draw_node_forms(Rng& rng, const std::vector<IntegerType>& types, Program& program) {
  const std::vector<Form> forms = some_of<Form>(rng, policy::kEachFormChance);
  const std::size_t percent = rng.pick(std::array<std::size_t, 3>{10, 25, 50});
  for_each_node(program.body(), [&](Term t) {
    for (const Form form : forms) {
      // One that suits nearly every node would crowd out the others.
      const bool is_common = takes_type(form) || form == Form::outline;
      if (!suits(form, t) || !rng.percent(is_common ? percent / 2 : percent + 30)) continue;
      set_form(program.tree, t, {form, takes_type(form) ? rng.pick(types) : IntegerType::plain});
      if (!is_common && rng.coin()) return;
    }
  });
}

IntegerType narrowest_char(const Interval& values) {
  if (values.within({Int(0), Int(255)})) return IntegerType::unsigned_char;
  return values.within({Int(-128), Int(127)}) ? IntegerType::signed_char : IntegerType::plain;
}

}  // namespace

void draw_forms(Rng& rng, Case& c) {
  c.program = compacted(c.program);
  c.variables.resize(c.store.size());
  const auto for_some = [&](std::size_t percent, const auto& change) {
    for (VariableForm& variable : c.variables) {
      if (rng.percent(percent)) change(variable);
    }
  };
  if (rng.percent(policy::kConstantStartsChance))
    for_some(70, [](VariableForm& x) { x.is_constant = true; });
  if (rng.coin()) use_idioms(c.program);
  if (rng.percent(policy::kPlainChance)) return;
  const std::vector<IntegerType> types = draw_types(rng);
  if (rng.percent(policy::kTypedVariablesChance))
    for_some(70, [&](VariableForm& x) { x.type = rng.pick(types); });
  if (const std::vector<Storage> storages = some_of<Storage>(rng, policy::kEachStorageChance);
      !storages.empty())
    for_some(60, [&](VariableForm& x) { x.storage = rng.pick(storages); });
  if (rng.percent(policy::kNodeFormsChance)) draw_node_forms(rng, types, c.program);
}

Case with_choice_as_forms(Case c) {
  if (c.choice == 0) return c;
  const Choice choice{std::exchange(c.choice, 0)};
  if (choice.has_idioms()) use_idioms(c.program);
  Ranges values(c.store.size(), Interval::none());
  const auto note = [&](const Store& store) {
    for (const Var x : store.all()) {
      if (store.has(x)) values[index(x)].include(store[x]);
    }
  };
  note(reference_trace(setting_of(c), c.body(), c.store, [&](const Configuration& k, auto) {
         note(k.state.store);
       }).store);
  c.variables.clear();
  for (const Var x : c.store.all())
    c.variables.push_back(
        {choice.is_constant(x), choice.is_static(x) ? Storage::static_ : Storage::local,
         choice.is_narrow(x) ? narrowest_char(values[index(x)]) : IntegerType::plain});
  return c;
}

}  // namespace imp
