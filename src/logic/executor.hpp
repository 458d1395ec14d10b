#pragma once

#include <vector>

#include "src/logic/symbolic.hpp"

namespace imp {

/// The runs that come to a point from one annotation, without passing another.
struct Path {
  Com origin;  // Absent for the start of the program.
  SymbolicState state;
};

/// All the runs that come to a point.
struct Frontier {
  std::vector<Path> paths;
  VarSet defined = {};      // The variables that have a value on every path to it.
  std::size_t depth = 0;    // How many conditionals it lies in.
  std::size_t entered = 1;  // How many paths entered the innermost of those.

  /// For users whose frontiers never have more than one path.
  SymbolicState& state() { return paths.front().state; }
};

/// Forward symbolic execution of commands. Its users differ in what they make of loops, of
/// assertions, and of expressions that can go wrong. Any step may throw FormulaTooLarge.
class SymbolicExecutor {
 public:
  explicit SymbolicExecutor(Symbolic& symbolic) : symbolic_(symbolic) {}
  virtual ~SymbolicExecutor() = default;

  void execute(Com c, Frontier& at);

 protected:
  virtual void loop(Com c, Frontier& at) = 0;
  virtual void assertion(Com /*c*/, Frontier& /*at*/) {}
  virtual void print(Com /*c*/, Frontier& /*at*/) {}
  /// Comes before `c` evaluates `t`.
  virtual void evaluate(Term /*t*/, Com /*c*/, Frontier& /*at*/) {}
  virtual void assign(Com c, Frontier& at);
  virtual Symbolic::Fork fork(Bexp guard, const Path& path, const Frontier& /*at*/) {
    return symbolic_.fork(guard, path.state);
  }
  /// Whether the branches of a conditional meet again, or each stays a path of its own.
  [[nodiscard]] virtual bool joins_branches() const { return true; }
  virtual void after_conditional(Frontier& /*at*/) {}
  [[nodiscard]] virtual bool is_worth_following(const Frontier& /*at*/) const { return true; }

  /// Follows only the runs in which `p` holds here.
  void suppose(Term p, Frontier& at);

  Symbolic& symbolic_;

 private:
  void conditional(Com c, Frontier& at);
};

}  // namespace imp
