#pragma once

#include <algorithm>

#include "src/semantics/store.hpp"

namespace imp {

/// Finds a repeat in a sequence of configurations by Brent's method: it keeps one of them, and
/// keeps a later one each time the sequence has doubled in length.
class Lasso {
 public:
  /// `same_control` says whether the rest of the configuration equals the one kept, and `keep`
  /// keeps it.
  template <class SameControl, class Keep>
  bool closes(const Store& store, const SameControl& same_control, const Keep& keep) {
    if (has_kept_ && same_store(store) && same_control()) return true;
    // Waiting until the copy is paid for keeps a visit's cost constant, however large the store.
    ++visits_;
    if (visits_ >= next_keep_ && visits_ >= store.size()) {
      kept_ = store;
      keep();
      has_kept_ = true;
      next_keep_ = 2 * visits_;
    }
    return false;
  }

  /// For the visits to the head of a loop during one execution of that loop.
  bool closes(const Store& store) {
    return closes(store, [] { return true; }, [] {});
  }

 private:
  bool same_store(const Store& store) {
    if (store.size() == 0) return true;
    if (store[differed_] != kept_[differed_]) return false;
    for (const Var x : store.all()) {
      if (store[x] == kept_[x]) continue;
      differed_ = x;
      return false;
    }
    return true;
  }

  Store kept_;
  Var differed_{};  // Likely to differ again, so it is compared first.
  bool has_kept_ = false;
  std::uint64_t visits_ = 0;
  std::uint64_t next_keep_ = 8;
};

}  // namespace imp
