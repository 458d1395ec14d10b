#pragma once
// One trial as a C function. It is C89, which is all that some small compilers read.

#include <string>
#include <vector>

#include "harness/targets/writer.hpp"

namespace imp {

class CFunction : public TrialWriter {
 public:
  CFunction(const Target& target, const TargetTrial& trial, std::string name);

  /// The function, after the variables and the parts that it has outside itself. It leaves the
  /// final values in `out`, unless it is for an analyser.
  std::string text();

 private:
  std::string outlined(Term t) override;
  [[nodiscard]] bool is_outside(Var x) const;
  [[nodiscard]] const std::string& type_of(Var x) const;
  void place_outside();
  [[nodiscard]] std::string declaration(Var x) const;
  [[nodiscard]] std::string start(Var x) const;

  std::string name_;
  std::string outside_;
  std::size_t parts_ = 0;
};

}  // namespace imp
