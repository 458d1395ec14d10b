#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "generators/expressions.hpp"

namespace imp {

/// Generates commands while it runs them, so that it knows the store at each point. A loop's body
/// is written for its first turn; the whole loop is then run, and kept only if it stops.
class CommandGenerator {
 public:
  CommandGenerator(Rng& rng, const Swarm& swarm, Tree& tree, Store store)
      : rng_(rng),
        swarm_(swarm),
        tree_(tree),
        terms_(rng, swarm, tree, std::move(store)),
        turns_(swarm.max_turns) {
    pending_.reserve(32);
  }

  /// A command that terminates from the starting store.
  Term program(Shape shape);
  /// One that goes wrong from it, or comes back to a configuration. Absent if none was found.
  Term wrong_statement();
  Term endless_loop();

  ExpressionGenerator& terms() { return terms_; }

 private:
  using Number = ExpressionGenerator::Number;

  // Statements are pushed on `pending_`, and a block takes off those pushed since it began.
  Term block(std::size_t size);
  void statements(std::size_t size);
  Term close_block(std::size_t first);
  void statement(std::size_t size);
  void assign(Var x, Number e);
  void echo();
  void chain();
  void conditional(std::size_t size);
  /// A variable that may be assigned here, if there is one.
  std::optional<Var> target();

  // In repetition.cpp.
  void idiom();
  void repeat();
  Term with_same_header(Com c);
  void remember_since(std::size_t first);
  /// Takes `c` as the next statements, if it is allowed and terminates from here.
  bool adopt(Term c, std::uint64_t least_turns);

  // In loops.cpp.
  void loop(std::size_t size);
  bool counting_loop(std::size_t size);
  bool converging_loop(std::size_t size);
  bool free_loop(std::size_t size);
  bool delayed_loop(std::size_t size);
  Term counting_advance(Var i, Op move, std::int64_t stride, Term guard);
  std::size_t draw_turns();
  Term counting_guard(Var i, std::int64_t step, std::size_t turns);
  Term loop_body(std::size_t size, std::size_t turns, Term advance);
  void cycling_statement();
  [[nodiscard]] Run trial(Com c, Store start) const;

  Rng& rng_;
  const Swarm& swarm_;
  Tree& tree_;
  ExpressionGenerator terms_;
  std::vector<Term> pending_;
  VarSet frozen_;  // The counters and bounds of the loops around this point.
  std::size_t turns_;
  std::size_t nesting_ = 0;
};

}  // namespace imp
