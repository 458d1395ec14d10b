#pragma once

#include <unordered_map>
#include <vector>

#include "src/core/tree.hpp"

namespace imp {

/// Liveness analysis (leroy09 4.1). Each rule turns the set `a` of variables that are live after a
/// command into the set live before it, in place.
class Liveness {
 public:
  /// The paper's N: how often a loop's equation is iterated before its default is taken.
  static constexpr std::size_t kIterations = 20;

  /// A loop's fixpoint, in a form whose size does not depend on the rest of the program.
  struct Fixpoint {
    std::vector<Var> gained;  // Beyond what is live after the loop.
    std::size_t size = 0;
  };

  /// The last fixpoint of each loop in one nest. An enclosing loop only ever asks again with a
  /// larger set, so iteration resumes from there, and time is polynomial in the nesting.
  struct Analysis {
    std::size_t iterations = kIterations;
    std::unordered_map<NodeId, Fixpoint> fixpoints = {};
    std::size_t open_loops = 0;
  };

  /// Lives while the body of a loop is analysed.
  class InsideLoop {
   public:
    explicit InsideLoop(Analysis& analysis) : analysis_(analysis) { ++analysis.open_loops; }
    InsideLoop(const InsideLoop&) = delete;
    InsideLoop& operator=(const InsideLoop&) = delete;
    ~InsideLoop() {
      if (--analysis_.open_loops == 0 && !analysis_.fixpoints.empty()) analysis_.fixpoints = {};
    }

   private:
    Analysis& analysis_;
  };

  virtual ~Liveness() = default;

  [[nodiscard]] VarSet live(Com c, VarSet a, std::size_t iterations = kIterations) const;
  void transfer(Com c, VarSet& a, Analysis& analysis) const;

  /// Adds `FV(t)`.
  virtual void fv(Term t, VarSet& into) const;
  /// Adds what the guard of `c` and its other branch need to what one branch needs.
  virtual void live_if(Com c, VarSet& a, const VarSet& other_branch) const;

 protected:
  virtual void live_assign(Com c, VarSet& a) const;
  virtual void live_while(Com c, VarSet& a, Analysis& analysis) const;
  /// Adds the default to the set that iteration has reached.
  virtual void give_up(Com loop, VarSet& a) const;
};

}  // namespace imp
