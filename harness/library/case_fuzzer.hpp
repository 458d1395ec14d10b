#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <impcheck/detail.hpp>

#include "generators/generate.hpp"
#include "harness/check/subject.hpp"
#include "properties/saved_case.hpp"

namespace imp {

/// Fuzzes the properties of any subject. Its inputs are saved cases, which it changes as trees.
class CaseFuzzer final : public impcheck::detail::Fuzzer {
 public:
  using MakeSubject = std::function<std::unique_ptr<Subject>()>;

  /// Properties that call Z3 are left out, since one call takes as long as hundreds of other cases.
  CaseFuzzer(MakeSubject make_subject, const Constraints& constraints,
             impcheck::Options options = {});

  std::optional<std::string> test(std::string_view input) override;
  std::string mutate(std::string_view input, std::uint64_t seed,
                     impcheck::detail::ByteMutator bytes) override;
  std::string cross(std::string_view first, std::string_view second, std::uint64_t seed) override;
  std::string shrink(std::string_view input, const std::string& prefix) override;
  [[nodiscard]] double timeout() const override { return options_.timeout.count(); }

 private:
  struct Goal {
    Property property;
    CaseGenerator generator;
  };
  struct Input {
    const Goal* goal;
    Case c;

    [[nodiscard]] std::string text() const { return to_text(SavedCase{goal->property.id, c}); }
  };

  /// A saved case, or a plain program from a store of zeros. Other bytes are a text for a parser,
  /// if there is one, and otherwise seed a new case.
  [[nodiscard]] Input read(std::string_view bytes) const;
  [[nodiscard]] Input fresh(Rng& rng) const;
  [[nodiscard]] Input of_text(std::string bytes) const;
  /// Changes tokens or bytes, after which the tree is no longer known.
  [[nodiscard]] std::string with_text_changed(Rng& rng, std::string text,
                                              impcheck::detail::ByteMutator bytes) const;
  /// The first of a few changes to `input` that is fair and ends soon, or else a new case.
  [[nodiscard]] std::string changed(Rng& rng, const Input& input,
                                    const std::function<Case()>& change) const;

  MakeSubject make_subject_;
  Constraints constraints_;
  impcheck::Options options_;
  std::unique_ptr<Subject> subject_;
  std::unique_ptr<Connection> connection_;
  std::vector<Goal> goals_;
  const Goal* any_text_ = nullptr;  // The one that takes any text, if the subject has a parser.
};

}  // namespace imp
