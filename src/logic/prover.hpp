#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "src/core/tree.hpp"
#include "src/semantics/store.hpp"

namespace z3 {
class context;  // NOLINT(readability-identifier-naming)
}

namespace imp {

enum class Validity : std::uint8_t { valid, invalid, unknown };

constexpr std::string_view name(Validity validity) {
  switch (validity) {
    case Validity::valid: return "valid";
    case Validity::invalid: return "invalid";
    case Validity::unknown: return "unknown";
  }
  return {};
}

/// One of Z3's methods, or several in turn. Each is bounded by Z3's resource limit, which unlike
/// the clock gives the same verdict every time.
enum class Effort : std::uint8_t { quick, thorough };

/// Decides assertions with Z3. Its answers depend only on the questions put to this one object.
class Prover {
 public:
  struct Answer {
    Validity validity;
    Store counterexample = {};  // Where `invalid`: checked to falsify the formula.
  };

  Prover(Model model, Names names, Effort effort);
  /// Works in a context that outlives it.
  Prover(Model model, Names names, Effort effort, z3::context& borrowed);
  ~Prover();
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;

  Answer prove(Term formula);
  /// A script that is unsatisfiable exactly if `formula` is valid.
  std::string smtlib(Term formula);

 private:
  z3::context& context();
  std::optional<Answer> decide(Term formula);

  Model model_;
  Names names_;
  Effort effort_;
  z3::context* borrowed_ = nullptr;
  std::unique_ptr<z3::context> context_;  // Made when first needed, as that takes milliseconds.
};

}  // namespace imp
