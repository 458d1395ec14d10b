#include "src/c/scopes.hpp"

#include "src/syntax/read/lexer.hpp"

namespace imp::c {

Var Scopes::allocate(const std::string& wanted, bool is_own, bool is_fresh) {
  for (std::size_t number = 1;; ++number) {
    const std::string name = number == 1 ? wanted : wanted + std::to_string(number);
    if (!is_name(name) || (own_names_.contains(name) && !(is_own && number == 1))) continue;
    const std::optional<Var> known = names_.find(name);
    if (known && (is_fresh || taken_.contains(*known) || reserved_.contains(*known))) continue;
    const Var x = names_.intern(name);
    taken_.insert(x);
    return x;
  }
}

Var Scopes::reserve(const std::string& name) {
  const Var x = names_.intern(name);
  reserved_.insert(x);
  return x;
}

Variable Scopes::declare(const std::string& name, std::optional<Var> var) {
  return living_.emplace_back(Variable{name, var, ++ids_});
}

const Variable* Scopes::find(const std::string& name) const {
  for (std::size_t i = living_.size(); i-- > 0;) {
    if ((i >= frame || i < globals) && living_[i].name == name) return &living_[i];
  }
  return nullptr;
}

void Scopes::release(std::size_t mark) {
  for (; living_.size() > mark; living_.pop_back()) {
    if (const std::optional<Var> x = living_.back().var) taken_.erase(*x);
  }
}

}  // namespace imp::c
