#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "harness/check/tester.hpp"

namespace imp {

/// A case that has gone wrong once.
struct Suspect {
  const Case& c;
  const Verdict& verdict;
  std::optional<std::uint64_t> number = {};
  std::span<const Case> file = {};        // Where it was one of many.
  std::optional<std::size_t> place = {};  // In that file. None if the file failed as a whole.
  std::function<std::vector<Case>()> earlier = {};  // What its process was sent before it.
};

/// A time-out that did not repeat, and the entry that the second try earned.
struct Retried {
  Entry entry;
};

using Confirmation = std::variant<Failure, Retried, Unexplained>;

/// Runs a suspect again: first alone, and then with the cases that were with it, of which as few
/// are kept as still fail.
Confirmation confirm(Tester& tester, const Suspect& suspect);

}  // namespace imp
