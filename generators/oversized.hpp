#pragma once

// Programs with more of something than a byte, or two, can count.

#include <cstdint>

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

enum class Countable : std::uint8_t { constants, variables, jump, labels, nesting };

constexpr std::string_view name(Countable what) {
  switch (what) {
    case Countable::constants: return "constants";
    case Countable::variables: return "variables";
    case Countable::jump: return "jump";
    case Countable::labels: return "labels";
    case Countable::nesting: return "nesting";
  }
  return {};
}

/// A program with a little over `limit` of them, in which each one bears on the result, and a store
/// from which it ends. False if the constructs or the model allow none.
bool generate_oversized(Rng& rng, Constructs allowed, Countable what, std::size_t limit, Case& c);

}  // namespace imp
