#include <impcheck/rapidcheck.hpp>

#include "front/front.hpp"

int main() {  // NOLINT(bugprone-exception-escape): rc::check catches what the property throws
  const auto keeps_the_result = [] {
    const impcheck::Case c = *impcheck::cases({.outcome = impcheck::Outcome::terminates});
    RC_ASSERT(front::Vm(front::optimise(c.program))(c.store) == impcheck::run(c.program, c.store));
  };
  return rc::check("the optimiser and the VM keep the result", keeps_the_result) ? 0 : 1;
}
