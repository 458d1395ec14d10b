#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "generators/case.hpp"
#include "generators/parameters.hpp"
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

enum class PropertyKind : std::uint8_t { theorem, extra, self };

constexpr std::string_view name(PropertyKind kind) {
  switch (kind) {
    case PropertyKind::theorem: return "theorem";  // A statement of the papers.
    case PropertyKind::extra: return "extra";      // A differential check of what they lack.
    case PropertyKind::self: return "self";        // A check of impcheck's own parts.
  }
  return {};
}

/// What one case costs, beside a run of a small program.
enum class Cost : std::uint8_t { low, moderate, high, system, solver, proof };

struct CostFacts {
  std::uint64_t share = 1;          // It takes one in so many of the cases that are asked for,
  std::uint64_t default_share = 1;  // and one in so many of those if no number is given.
  std::uint64_t least_cases = 0;    // One costly case is too often undecided to rest a verdict on.
  bool calls_solver = false;
};

constexpr CostFacts facts_of(Cost cost) {
  switch (cost) {
    case Cost::low: return {};
    case Cost::moderate: return {.default_share = 3};
    case Cost::high: return {.default_share = 10};
    case Cost::system: return {.share = 100, .default_share = 2, .least_cases = 5};
    case Cost::solver: return {.share = 100, .calls_solver = true};
    case Cost::proof:
      return {.share = 100, .default_share = 4, .least_cases = 5, .calls_solver = true};
  }
  no_such_case();
}

using Check = std::function<Verdict(const Toolchain&, const Case&)>;

struct Property {
  std::string id;
  std::string statement = {};
  std::vector<std::string> theorems = {};
  /// What it relates. It is tried on the seeded faults of these.
  std::vector<Part> parts = {};
  GeneratorParameters inputs = {};
  Cost cost = Cost::low;
  /// Set where it needs nothing of the tool chain but this, so that a subject can be held to it.
  std::optional<Service> service = {};
  Check check = {};
  PropertyKind kind = PropertyKind::theorem;  // That of the folder which registers it.

  [[nodiscard]] std::string_view family() const {
    return std::string_view(id).substr(0, id.find('.'));
  }
  [[nodiscard]] bool involves(Part part) const { return std::ranges::count(parts, part) > 0; }
  [[nodiscard]] bool calls_solver() const { return facts_of(cost).calls_solver; }
  /// Whether a case calls Z3, writes files or starts a shell.
  [[nodiscard]] bool is_slow() const { return facts_of(cost).share > 1; }
  /// How many cases it gets out of `cases`.
  [[nodiscard]] std::uint64_t share_of(std::uint64_t cases) const {
    const std::uint64_t share = facts_of(cost).share;
    return (cases / share) + (cases % share == 0 ? 0 : 1);
  }
  /// `check`, where an exception from what is under test is a failure.
  [[nodiscard]] Verdict judge(const Toolchain& tools, const Case& c) const;
};

using Properties = std::vector<Property>;

/// Those of all three kinds, family by family.
const Properties& properties();
/// What the texts claim and is false (docs/errata.md). Each is expected to fail.
const Properties& claims();
/// Among both. Null if there is none.
const Property* find_property(std::string_view id);

/// Those that match any of the patterns, or all for none. Throws InputError for a pattern that
/// matches none.
Properties select(const Properties& available, const std::vector<std::string>& patterns);

/// What the family of the property with this id is about, as a heading.
std::string_view family_title(std::string_view id);
/// Where the papers state the property's theorems, such as `leroy09 Thm 25`.
std::string citation_of(const Property& property);

}  // namespace imp
