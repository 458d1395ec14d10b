#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "properties/verdict.hpp"
#include "src/support/error.hpp"

namespace imp {

/// For a property that makes many small comparisons. It keeps the first that fails.
class Findings {
 public:
  void expect(bool holds, const char* what) {
    expect(holds, [what] { return what; });
  }
  /// `describe` is called only on a failure.
  template <class Describe>
  void expect(bool holds, const Describe& describe) {
    if (!holds && !first_) first_ = describe();
  }

  [[nodiscard]] Verdict verdict(std::string_view how) const {
    if (!first_) return Verdict::holds();
    return Verdict::fails(how, {{"what is wrong", *first_}});
  }

 private:
  std::optional<std::string> first_;
};

template <class Read>
bool is_refused(const Read& read) {
  try {
    read();
    return false;
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace imp
