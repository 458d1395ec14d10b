#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "src/core/program.hpp"
#include "src/semantics/model.hpp"
#include "verifier/product/rules.hpp"
#include "verifier/program_pair.hpp"

namespace imp {

/// How a loop is rewritten to keep step with another.
struct LoopPace {
  std::size_t peeled = 0;  // Turns taken before the loop.
  std::size_t turns = 1;   // Turns taken as one.

  bool operator==(const LoopPace&) const = default;
};
using Paces = std::map<NodeId, LoopPace>;

/// How a product computes, where the programs' integers wrap.
enum class Words : std::uint8_t {
  wrapping,
  /// Sums and products are exact, and so congruent to the words. The product asserts that whatever
  /// is compared or divided fits in a word, where the two are then equal. So both take the same
  /// branches, and values that are equal as integers are equal as words.
  as_integers,
  /// Likewise, but what is compared or divided is first reduced to a word.
  reduced,
};

/// A variable that is named like `wanted`, and is not yet in use.
Var fresh_variable(Names& names, std::string wanted);

/// What both sides start from. The pair's variables are among it, and are never assigned.
struct Inputs {
  /// Makes the variables, and the precondition of the product.
  Inputs(const ProgramPair& pair, Model of_values, Words how, Program& product);

  /// The store of the pair that a state of the product began with.
  [[nodiscard]] Store start_of(const Store& state) const;

  Model model;
  Words words;
  std::size_t variables;
  std::map<Var, Var> presence;  // 1 or 0, for each variable that may have no value.
  /// The place of one value in the output. What holds of any one place holds of the whole output.
  std::optional<Var> place;
  bool may_go_wrong;
};

/// One program as it runs inside a product. It has its own copy of each variable that it assigns,
/// and all that can be observed of it is in variables. Where the program would go wrong it sets a
/// flag, after which it enters no loop, prints nothing and assumes nothing.
class Component {
 public:
  Component(const ProductRules& rules, const ProgramPair& pair, std::size_t side,
            const Inputs& inputs, const Paces& paces, Program& product);

  [[nodiscard]] Com body() const { return body_; }

  [[nodiscard]] bool has_copy(Var x) const { return copies_.contains(x); }
  [[nodiscard]] Term value(Var x) const;
  /// 1 or 0.
  [[nodiscard]] Term presence(Var x) const;
  /// 1 or 0; absent if neither program can go wrong.
  [[nodiscard]] Term has_gone_wrong() const { return wrong_; }
  /// How much was printed, and what at the chosen place. Empty if neither program prints.
  [[nodiscard]] const std::vector<Term>& output() const { return output_; }

  /// The pair's variables whose copies `c` assigns.
  [[nodiscard]] VarSet originals_assigned(Com c) const;
  /// The loop of the program that each loop of `body` comes from.
  [[nodiscard]] const std::unordered_map<NodeId, NodeId>& sources() const { return sources_; }

 private:
  Term local(const std::string& name, Term initial);
  Term renamed(Term t);
  Term as_word(Term e);
  /// That evaluating `t` does not go wrong, as a test; absent if it never does.
  Term is_safe(Term t, const VarSet& defined);
  Term has_value(Var x, const VarSet& defined);
  Term is_running();
  /// Asserts that the words which `t` compares or divides are its integers.
  void require_fit(Term t, std::vector<Term>& out);
  Term unless_wrong(Term safe, Term c);

  Com translate(Com c, VarSet& defined);
  void translate(Com c, VarSet& defined, std::vector<Term>& out);
  void assignment(Com c, VarSet& defined, std::vector<Term>& out);
  void print(Com c, const VarSet& defined, std::vector<Term>& out);
  void conditional(Com c, VarSet& defined, std::vector<Term>& out);
  void loop(Com c, const VarSet& defined, std::vector<Term>& out);

  const ProductRules& rules_;
  const Inputs& inputs_;
  const Paces& paces_;
  Names& names_;
  Tree& tree_;
  std::string suffix_;
  VarSet declared_;
  bool is_trusted_;  // It is assumed not to go wrong.
  std::vector<Term> prologue_;
  std::map<Var, Var> copies_;
  std::map<Var, Var> presence_;
  Term wrong_;
  std::vector<Term> output_;
  std::unordered_map<NodeId, NodeId> sources_;
  Com body_;
};

}  // namespace imp
