#pragma once

#include <cstddef>
#include <vector>

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// A few more stores for a generated case, at next to no cost. Each is the one before it, with a
/// variable of some test moved next to a constant of the program. They depend on the case alone.
class NearbyStores {
 public:
  explicit NearbyStores(const Case& c);

  /// Null after the last. It is valid until the next call.
  const Store* next();

 private:
  const Case& c_;
  Store store_;
  std::vector<Term> leaves_;  // The variables and the literals.
  std::size_t left_ = 0;
  Rng rng_;
};

}  // namespace imp
