#include "generators/nearby_stores.hpp"

#include <algorithm>
#include <utility>

#include "generators/constructs.hpp"
#include "generators/policy.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// The case has kept to the constructs that the user allows, and so does a value of the same kind.
bool is_of_a_new_kind(const Int& value, const Int& known) {
  return (value < 0 && known >= 0) || (value.bits() > kPlainBits && known.bits() <= kPlainBits);
}

}  // namespace

NearbyStores::NearbyStores(const Case& c)
    : c_(c),
      store_(c.store),
      leaves_(nodes_where(c.body(), [](Op op) { return op == Op::var || op == Op::num; })),
      rng_(leaves_.size()) {
  if (std::ranges::any_of(leaves_, [](Term t) { return t.is(Op::var); }))
    left_ = policy::kOtherStores;
}

const Store* NearbyStores::next() {
  for (int misses = 0; left_ > 0 && misses < 8; ++misses) {
    std::size_t at = rng_.below(leaves_.size());
    while (!leaves_[at].is(Op::var)) at = (at + 1) % leaves_.size();
    // The leaf after a variable is mostly what it is compared or combined with.
    const Var x = leaves_[at].var();
    const Term other = leaves_[(at + 1) % leaves_.size()];
    const Int& centre = other.is(Op::num) ? other.value() : store_[other.var()];
    if (!store_.has(x) || centre.is_absent()) continue;
    Int value = centre + rng_.between(-1, 1);
    if (value == store_[x] || !c_.model.contains(value) || is_of_a_new_kind(value, centre))
      continue;
    store_.set(x, std::move(value));
    --left_;
    return &store_;
  }
  return nullptr;
}

}  // namespace imp
