#pragma once

#include "src/core/program.hpp"
#include "src/optimize/liveness.hpp"

namespace imp {

/// Dead code elimination (leroy09 4.2). Annotations go too, as they may speak of dead variables.
class DeadCode {
 public:
  virtual ~DeadCode() = default;

  [[nodiscard]] Program eliminate(const Liveness& liveness, const Program& program, VarSet a,
                                  std::size_t iterations = Liveness::kIterations) const;

 protected:
  struct Pass {
    const Liveness& liveness;
    Liveness::Analysis analysis;
    Tree& out;
  };

  // Each gives `dce(c, a)`, and leaves `live(c, a)` in `a` for the command before.
  Com dce(Com c, VarSet& a, Pass& pass) const;
  virtual Com dce_assign(Com c, VarSet& a, Pass& pass) const;
  virtual Com dce_if(Com c, VarSet& a, Pass& pass) const;
  virtual Com dce_while(Com c, VarSet& a, Pass& pass) const;
};

}  // namespace imp
