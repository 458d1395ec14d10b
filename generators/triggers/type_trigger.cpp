#include "generators/triggers/type_trigger.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

std::set<IntegerType> types_in(const Case& c) {
  std::set<IntegerType> types;
  for (const VariableForm& variable : c.variables) types.insert(variable.type);
  for_each_node(c.body(), [&](Term t) { types.insert(form_of(t).type); });
  types.erase(IntegerType::plain);
  return types;
}

class TypeTrigger final : public Trigger {
 public:
  /// With no type, it is every unsigned one.
  explicit TypeTrigger(std::optional<IntegerType> type) : type_(type) {}

  [[nodiscard]] std::string name() const override {
    return type_ ? fmt::format("the type '{}'", imp::name(*type_)) : "any unsigned type";
  }
  [[nodiscard]] bool occurs_in(const Case& c) const override {
    return std::ranges::any_of(types_in(c), [&](IntegerType type) { return covers(type); });
  }
  [[nodiscard]] Case rewritten(const Case& c) const override {
    Case plain = c;
    for (VariableForm& variable : plain.variables) {
      if (covers(variable.type)) variable.type = IntegerType::plain;
    }
    for_each_node(c.body(), [&](Term t) {
      if (covers(form_of(t).type)) set_form(plain.program.tree, t, {});
    });
    return plain;
  }

 private:
  [[nodiscard]] bool covers(IntegerType type) const {
    return type_ ? type == *type_ : is_unsigned(type);
  }

  std::optional<IntegerType> type_;
};

/// Each kind of operation on a positive `x` and a negative `y`, where the sign shows.
std::vector<Case> mixing(Model model, IntegerType positive, IntegerType negative) {
  std::vector<Case> cases;
  for (const char* text : {"if y < x then x := 0 end", "y := y / x", "if y + x < 0 then x := 0 end",
                           "if y * x < 0 then x := 0 end"}) {
    Case& c = cases.emplace_back(
        Case{.model = model, .program = parse(text), .store = Store(2, Unset::zero)});
    // The text names `y` first.
    c.store.set(Var(0), -7);
    c.store.set(Var(1), 2);
    c.variables = {{.type = negative}, {.type = positive}};
  }
  return cases;
}

}  // namespace

std::vector<Suspicion> suspected_types(const Case& c) {
  std::vector<Suspicion> all;
  for (const IntegerType type : types_in(c)) all.push_back({std::make_shared<TypeTrigger>(type)});
  return all;
}

std::vector<Suspicion> suspected_conversions(const Case& c) {
  using enum IntegerType;
  const std::set<IntegerType> types = types_in(c);
  const auto found = std::ranges::find_if_not(types.rbegin(), types.rend(),
                                              [](IntegerType type) { return is_unsigned(type); });
  const IntegerType beside = found == types.rend() ? plain : *found;
  std::vector<Suspicion> all;
  for (const IntegerType type : types) {
    if (!is_unsigned(type)) continue;
    std::vector<Case> witnesses;
    for (const IntegerType other : {unsigned_char, unsigned_short, unsigned_})
      std::ranges::move(mixing(c.model, other, beside), std::back_inserter(witnesses));
    all.push_back({std::make_shared<TypeTrigger>(std::nullopt), std::move(witnesses)});
    all.push_back({std::make_shared<TypeTrigger>(type), mixing(c.model, type, beside)});
  }
  return all;
}

}  // namespace imp
