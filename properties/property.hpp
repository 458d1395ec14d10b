#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "generators/case.hpp"
#include "generators/demand.hpp"
#include "properties/toolchain.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// What theorems relate, and where faults lie.
enum class Part : std::uint8_t {
  text,
  expressions,
  environments,
  big_step,
  small_step,
  fuel,
  denotational,
  derivations,
  compiler,
  machine,
  fast_machine,
  native_engine,
  liveness,
  dead_code,
  hoare,
  conditions,
  analyser,
  values,
  solver,
  verifier,
};

/// A property that calls Z3 or the system is given one case for every so many that the others get.
constexpr std::uint64_t kSolverShare = 100;

struct Property {
  std::string id;
  std::string statement;
  std::vector<std::string> theorems;
  /// What it relates. It hunts the seeded faults of these.
  std::vector<Part> parts;
  std::function<Verdict(const Toolchain&, const Case&)> check;
  Demand demand = {};
  /// Set where it needs nothing of the tool chain but this, so that a subject can be held to it.
  std::optional<Service> service = {};
  bool calls_solver = false;
  /// Where cases are dear, a check that is not told how many to run takes one in so many.
  std::uint64_t thinning = 1;
  /// It gets this many of the cases that are asked for, however small its share of them is.
  std::uint64_t least_cases = 0;
  bool calls_system = false;  // It writes files, or starts a shell.

  [[nodiscard]] bool is_dear() const { return calls_solver || calls_system; }

  [[nodiscard]] std::string_view family() const {
    return std::string_view(id).substr(0, id.find('.'));
  }
  /// How many cases it gets out of `cases`.
  [[nodiscard]] std::uint64_t share_of(std::uint64_t cases) const {
    return is_dear() ? (cases / kSolverShare) + (cases % kSolverShare == 0 ? 0 : 1) : cases;
  }
  /// `check`, where an exception from what is under test is a failure.
  [[nodiscard]] Verdict judge(const Toolchain& tools, const Case& c) const;
};

using Properties = std::vector<Property>;

/// The theorems, family by family.
const Properties& properties();
/// What the texts claim and is false (docs/errata.md). Each is expected to fail.
const Properties& claims();
/// Among both. Null if there is none.
const Property* find_property(std::string_view id);

}  // namespace imp
