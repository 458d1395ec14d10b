#pragma once

#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "src/core/variables.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// A value, or none, for each variable of a program. Under `--unset zero` all have one.
class Store {
 public:
  Store() = default;
  Store(std::size_t variables, Unset unset) { extend(variables, unset); }

  [[nodiscard]] bool has(Var x) const { return !values_[index(x)].is_absent(); }
  /// `Int::absent()` where the variable has no value.
  [[nodiscard]] const Int& operator[](Var x) const { return values_[index(x)]; }
  void set(Var x, Int value) { values_[index(x)] = std::move(value); }
  void unset(Var x) { set(x, Int::absent()); }
  /// Adds variables that nothing has been given to, until there are this many.
  void extend(std::size_t variables, Unset unset) {
    if (variables > size()) values_.resize(variables, unset == Unset::zero ? Int() : Int::absent());
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] Variables all() const { return {size()}; }
  [[nodiscard]] std::size_t hash() const;
  bool operator==(const Store&) const = default;

 private:
  std::vector<Int> values_;
};

/// `s ≈ t : a`
bool agree(const VarSet& a, const Store& s, const Store& t);
/// The variables that have a value, with their names, in alphabetical order.
std::vector<std::pair<std::string, Int>> bindings(const Store& store, const Names& names);
/// `{x = 1, y = 2}`
std::string show(const Store& store, const Names& names);
nlohmann::ordered_json to_json(const Store& store, const Names& names);

}  // namespace imp
