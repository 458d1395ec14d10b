#pragma once

#include "src/absint/analyser.hpp"
#include "src/absint/intervals.hpp"
#include "src/logic/obligations.hpp"
#include "src/machine/backend.hpp"
#include "src/machine/compiler.hpp"
#include "src/machine/register_code.hpp"
#include "src/semantics/big_step.hpp"
#include "src/semantics/small_step.hpp"
#include "verifier/product/rules.hpp"
#include "verifier/rules.hpp"

namespace imp {

/// What `verify` and `equiv` are built from. The caller supplies it, so a seeded fault can be in
/// it.
struct VerifierPasses {
  const VerifierRules& rules;
  const Evaluator& evaluator;
  const BigStep& big_step;
  const SmallStep& small_step;
  const Compiler& compiler;
  const Translator& translator;
  const Backend& backend;
  const ObligationGenerator& conditions;
  const Analyser<Intervals>& analyser;
  const Intervals& intervals;
  const ProductRules& product;
};

}  // namespace imp
