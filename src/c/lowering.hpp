#pragma once

// From C's functions, statements and expressions to steps. Its three parts are in lower_*.cpp.

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "src/c/reader.hpp"
#include "src/c/scopes.hpp"
#include "src/c/steps.hpp"
#include "src/c/unit.hpp"

namespace imp::c {

/// What an expression does, by the ids of variables. C leaves the order of two operands open, so
/// one must not change what the other uses.
struct Effects {
  static constexpr std::size_t kWorld = 0;  // Output, and the end of the run.

  std::set<std::size_t> reads;
  std::set<std::size_t> writes;
  std::set<std::size_t> pending;  // The writes that are outside any call.

  void add(const Effects& other);
  [[nodiscard]] bool conflicts_with(const Effects& other) const;
};

class Lowering {
 public:
  Lowering(const Unit& unit, const Entry& entry, const Source& source);

  /// Throws Refusal.
  Lowered lower(const Function& function);

 private:
  /// A call that is being inlined.
  struct Call {
    const Function* function;
    std::optional<Var> result;
    Label end;
    std::optional<Label> loop = {};  // The innermost, and its body.
    std::optional<Label> turn = {};
  };

  // lower_statements.cpp
  void start_globals();
  void start_parameters(const Function& function);
  void finish(const Function& function, Steps steps);
  void body(const Function& function, std::optional<Var> result);
  const Statement& body_of(const Function& function);
  void statement(const Statement& s);
  void block(const Statement& s);
  Var declare(const Statement& s);
  void loop(const Statement& s);
  Term annotation(const Expression& e, Term (Lowering::*sort)(const Expression&));
  void leave(const Token& at, std::optional<Label> label);
  void emit_without_jumps(Steps steps, Label label, const char* flag);

  // lower_expressions.cpp
  Term value(const Expression& e);
  Term test(const Expression& e);
  void store(const Expression& e, Var target);
  void discard(const Expression& e);
  Term literal(const Expression& e);
  Term connective(const Expression& e);
  Var assignment(const Expression& e);
  Variable variable(const Token& name);
  /// The values of operands whose order of evaluation is not fixed.
  std::vector<Term> unordered(std::span<const Expression> operands, const Token& at,
                              const std::function<Term(const Expression&)>& lower);
  /// IMP's assertions never go wrong, so C's are also evaluated where they can.
  void evaluate(Term t, const Token& at);

  // lower_calls.cpp
  void call(const Expression& e, std::optional<Var> result);
  void inline_call(const Expression& e, const Function& function, std::optional<Var> result);
  bool library_procedure(const Expression& e);
  bool library_function(const Expression& e, Var result);
  bool is_helper_call(const Expression& e, const Function& function);
  void claim(const Expression& e, const Token& at);
  void stop(const Token& at, int how);
  void print(const Expression& e);
  /// Whether `e` is a whole statement of the outermost block.
  bool is_at_top_level(const Expression& e);
  [[nodiscard]] bool is_input_call(const Expression& e) const;
  /// A variable that stands for a value that the file leaves open.
  Var arbitrary(const Token& at, const std::string& name, const std::string& what);

  void emit(Step step);
  void emit_if(const Token& at, Term test, Steps yes, Steps no = {});
  void assign(const Token& at, Var target, Term term);
  Steps steps_of(const std::function<void()>& lower);
  Var temporary();
  Label new_label() { return Label(++labels_); }
  [[nodiscard]] bool is_in_entry() const { return calls_.size() <= 1; }

  static constexpr Label kWholeRun{};

  const Unit& unit_;
  const Entry& entry_;
  const Source& source_;
  Lowered lowered_;
  Tree tree_;  // The steps share their terms, which the program must not.
  Scopes scopes_;
  Steps steps_;
  Effects effects_;
  std::vector<Call> calls_;
  std::map<const Function*, Statement> bodies_;
  std::size_t loops_ = 0;  // That enclose what is being lowered, in any call.
  std::size_t work_ = 0;
  std::uint32_t labels_ = 0;
  std::optional<Var> stopped_;
  Term pre_;
  Term post_;
};

}  // namespace imp::c
