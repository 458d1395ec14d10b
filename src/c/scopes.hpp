#pragma once

// Gives each C variable an IMP variable. IMP has one scope, so two that live at once need two
// names.

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "src/core/variables.hpp"

namespace imp::c {

struct Variable {
  std::string name;        // Empty for a temporary.
  std::optional<Var> var;  // None if it has another type than `int`.
  std::size_t id = 0;      // Of this one declaration, in this one call.
};

class Scopes {
 public:
  /// A name of the file's own is given only to a variable that has it in the file.
  Scopes(Names& names, std::set<std::string> own_names)
      : names_(names), own_names_(std::move(own_names)) {}

  /// A variable that nothing living has. With `is_fresh`, nothing has had it before either, so it
  /// still holds its starting value.
  Var allocate(const std::string& wanted, bool is_own, bool is_fresh);
  /// Keeps a name from being allocated.
  Var reserve(const std::string& name);

  Variable declare(const std::string& name, std::optional<Var> var);
  /// The innermost that the function at hand can see.
  [[nodiscard]] const Variable* find(const std::string& name) const;

  [[nodiscard]] std::size_t mark() const { return living_.size(); }
  /// Ends the lives that began after the mark.
  void release(std::size_t mark);

  std::size_t globals = 0;  // The mark after them.
  std::size_t frame = 0;    // The mark before the parameters of the function at hand.

 private:
  Names& names_;
  std::set<std::string> own_names_;
  std::vector<Variable> living_;
  VarSet taken_;
  VarSet reserved_;
  std::size_t ids_ = 0;
};

}  // namespace imp::c
