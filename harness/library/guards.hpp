#pragma once

// Two ways to live with user's code that may crash.

#include <memory>

#include "harness/check/subject.hpp"

namespace imp {

/// `inner`, in this process. A fatal signal, a sanitizer's report or a call of `exit` prints the
/// case in hand before it takes its course.
std::unique_ptr<Subject> watched(std::unique_ptr<Subject> inner);

/// `inner`, in child processes that each serve many cases. A crash or a hang fails its case.
std::unique_ptr<Subject> isolated(std::unique_ptr<Subject> inner, double timeout);

/// Passes everything on to another subject.
class Wrapper : public Subject {
 public:
  explicit Wrapper(std::unique_ptr<Subject> inner) : inner_(std::move(inner)) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    return inner_->probe(constraints, cutoff);
  }
  [[nodiscard]] Properties properties() const override { return inner_->properties(); }
  std::unique_ptr<Connection> open() override { return inner_->open(); }
  [[nodiscard]] const Triage& triage() const override { return inner_->triage(); }
  [[nodiscard]] bool shows_features() const override { return inner_->shows_features(); }
  [[nodiscard]] GeneratorParameters inputs(const Property& property) const override {
    return inner_->inputs(property);
  }

 private:
  std::unique_ptr<Subject> inner_;
};

}  // namespace imp
