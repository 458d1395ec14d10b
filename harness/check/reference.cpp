#include "harness/check/reference.hpp"

#include <fmt/format.h>

#include "harness/check/deduplicate.hpp"

namespace imp {

Probes Reference::probe(const Constraints& constraints, Deadline /*cutoff*/) {
  return {constraints};
}

std::unique_ptr<Connection> Reference::open() {
  return std::make_unique<ToolchainConnection>(Toolchain());
}

const Triage& Reference::triage() const { return first_failure(); }

Probes Mutant::probe(const Constraints& constraints, Deadline /*cutoff*/) {
  return {.constraints = constraints,
          .notes = {fmt::format("The seeded fault {}: {}", fault_.id, fault_.description)}};
}

std::unique_ptr<Connection> Mutant::open() {
  return std::make_unique<ToolchainConnection>(fault_.toolchain());
}

}  // namespace imp
