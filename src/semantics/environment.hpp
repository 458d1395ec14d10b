#pragma once

// Bertot's environments are lists of pairs, in which the first pair for a name hides the others.
// He gives evaluation and update twice: as inference rules and as functions (bertot07 3.1, 3.2).

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "src/core/tree.hpp"
#include "src/semantics/run.hpp"

namespace imp {

struct Binding {
  Var name;
  Int value;
  bool operator==(const Binding&) const = default;
};
using Env = std::vector<Binding>;
using EnvView = std::span<const Binding>;

/// Each relation tries every rule, and gives the conclusion of every derivation that there is.
class EnvRelations {
 public:
  virtual ~EnvRelations() = default;

  [[nodiscard]] std::vector<Int> aeval(const Setting& setting, EnvView r, Aexp e) const;
  [[nodiscard]] std::vector<bool> beval(const Setting& setting, EnvView r, Bexp b) const;
  [[nodiscard]] std::vector<Int> ae_var(EnvView r, Var x) const;
  [[nodiscard]] std::vector<Env> s_update(EnvView r, Var x, const Int& v) const;

 protected:
  /// The side condition of `ae_var2` and `s_up2`.
  [[nodiscard]] virtual bool may_pass_over(const Binding& head, Var x) const {
    return head.name != x;
  }
  /// The head of the environment that `s_up2` concludes with.
  [[nodiscard]] virtual Binding s_up2_head(const Binding& head, const Int& /*new_value*/) const {
    return head;
  }

 private:
  [[nodiscard]] std::vector<std::pair<Int, Int>> operands(const Setting& setting, EnvView r,
                                                          Aexp e1, Aexp e2) const;
};

class EnvFunctions {
 public:
  virtual ~EnvFunctions() = default;

  [[nodiscard]] virtual std::optional<Int> lookup(EnvView r, Var x) const;
  [[nodiscard]] std::optional<Int> af(const Setting& setting, EnvView r, Aexp e) const;
  [[nodiscard]] std::optional<bool> bf(const Setting& setting, EnvView r, Bexp b) const;
  [[nodiscard]] virtual std::optional<Env> uf(EnvView r, Var x, const Int& v) const;
};

}  // namespace imp
