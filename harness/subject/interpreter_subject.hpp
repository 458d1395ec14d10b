#pragma once

#include <memory>
#include <utility>

#include "harness/subject/assignment.hpp"
#include "harness/subject/outside.hpp"

namespace imp {

/// An interpreter as it stands, once it is known what it is to do. That is learnt or assigned.
class InterpreterSubject : public OutsideSubject {
 public:
  [[nodiscard]] GeneratorParameters inputs(const Property& property) const override;
  /// A course's parser may be lenient, and is no less right for that.
  [[nodiscard]] bool is_default(const Property& property) const override {
    return property.inputs.text.value_or(TextKind::program) == TextKind::program;
  }
  [[nodiscard]] std::size_t batch_size(const Property& property) const override;
  [[nodiscard]] std::uint64_t usual_share(const Property& property,
                                          std::uint64_t cases) const override;

 protected:
  explicit InterpreterSubject(Assignment terms);

  std::unique_ptr<OutsideConnection> connect() override;
  /// Says in what layouts its parser is tested.
  void speak_with(Dialect dialect);
  Assignment& terms() { return terms_; }
  [[nodiscard]] const Assignment& terms() const { return terms_; }

 private:
  Assignment terms_;
  Dialect any_layout_ = own_dialect();  // What it does not take, it must still survive.
};

}  // namespace imp
