#pragma once
// What an analyser says of every run, read from its output.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/targets/analysed_files.hpp"

namespace imp {

constexpr std::string_view kFalseWarning = "a run contradicts the analyser's warning";
constexpr std::string_view kFalseValue = "a run leaves what the analyser found";

/// That whenever a run evaluates the term at a place, the value is one that `admits` accepts.
struct Claim {
  Place place;
  std::function<bool(const Int&)> admits;
  std::string text;  // As the analyser put it.
  std::string_view how = kFalseValue;
};

using Claims = std::vector<Claim>;

// Each gives nothing if the analysis did not finish, and leaves out what it does not understand.
// The claims that a user would meet first come first.
std::optional<Claims> cppcheck_claims(std::string_view output, const Listing& listing);
std::optional<Claims> eva_claims(std::string_view output, const Listing& listing);

/// A line's or a column's number, or 0 if `digits` is none.
inline std::size_t read_ordinal(std::string_view digits) {
  const std::optional<Int> n = Int::parse(digits);
  return n && n->is_small() && *n > 0 ? std::size_t(n->small()) : 0;
}

}  // namespace imp
