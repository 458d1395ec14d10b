#pragma once

#include <memory>
#include <utility>

#include "harness/check/subject.hpp"
#include "properties/faults/fault.hpp"

namespace imp {

/// Checks properties in this process, on one tool chain.
class ToolchainConnection final : public Connection {
 public:
  explicit ToolchainConnection(Toolchain tools) : tools_(std::move(tools)) {}

  Verdict check(const Property& property, const Case& c, Timeout /*timeout*/) override {
    return property.judge(tools_, c);
  }

 private:
  Toolchain tools_;
};

/// impcheck's own implementation of the papers.
class Reference : public Subject {
 public:
  explicit Reference(Properties list = imp::properties()) : properties_(std::move(list)) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override;
  [[nodiscard]] Properties properties() const override { return properties_; }
  std::unique_ptr<Connection> open() override;
  [[nodiscard]] const Triage& triage() const override;

 private:
  Properties properties_;
};

/// The same, with a seeded fault.
class Mutant final : public Reference {
 public:
  Mutant(const Fault& fault, Properties list) : Reference(std::move(list)), fault_(fault) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override;
  std::unique_ptr<Connection> open() override;
  /// Only self-checks can show some of the faults in impcheck's own parts.
  [[nodiscard]] bool is_default(const Property& property) const override {
    return Reference::is_default(property) || property.involves(fault_.part);
  }

 private:
  const Fault& fault_;
};

}  // namespace imp
