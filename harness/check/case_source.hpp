#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "generators/generate.hpp"
#include "generators/triggers/trigger.hpp"
#include "harness/check/feedback.hpp"
#include "harness/check/request.hpp"

namespace imp {

/// Case number `number` depends on nothing but the seed, the property and the generator.
inline Case case_of(const CaseGenerator& generator, const Property& property, std::uint64_t seed,
                    std::uint64_t number) {
  Rng rng = Rng::for_case(seed, property.id, number);
  return generator.generate(rng, number);
}

/// The numbered cases of a property, and the commands that repeat them. Threads can share it.
class CaseSource {
 public:
  /// `command` repeats a case, with `\a` for its number.
  /// So that time goes on new faults, three cases in four lack the constructs `rare`, and the
  /// triggers `avoided` are rewritten away.
  CaseSource(const Property& of, CaseGenerator from, std::uint64_t with_seed,
             const std::string& command, Constructs rare = {}, Triggers avoided = {});

  [[nodiscard]] Case draw(std::uint64_t number) const;
  [[nodiscard]] std::string repeat(std::uint64_t number) const;
  /// What shrinking may bring into a case.
  [[nodiscard]] Constructs allowed() const { return generator.allowed() - rare_; }
  /// And what it may not.
  [[nodiscard]] const Triggers& avoided() const { return avoided_; }
  [[nodiscard]] CaseSource avoiding(const Triggers& more) const;
  /// Some of the cases of one generation then come from this.
  [[nodiscard]] CaseSource with_brood(std::shared_ptr<const Brood> brood) const;

  const Property& property;
  const CaseGenerator generator;
  const std::uint64_t seed;
  std::string crash_message;

 private:
  Constructs rare_;
  Triggers avoided_;
  std::shared_ptr<const Brood> brood_;
  CaseGenerator usual_;
  std::string repeat_;
};

}  // namespace imp
