#include <algorithm>
#include <cstdint>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct UnsignedImmediate final : Backend {
  [[nodiscard]] bool is_immediate(std::int64_t n) const override {
    return n >= INT32_MIN && n <= UINT32_MAX;
  }
};

struct ProductUnchecked final : Backend {
  [[nodiscard]] bool tests_overflow(Op op, Model model) const override {
    return op != Op::mul && Backend::tests_overflow(op, model);
  }
};

struct DifferenceUnfitted final : Backend {
  [[nodiscard]] bool needs_fitting(Op op, Model model) const override {
    return (op != Op::sub || !model.is_bounded()) && Backend::needs_fitting(op, model);
  }
};

struct ShortReciprocal final : Backend {
  [[nodiscard]] Reciprocal reciprocal(std::int64_t divisor) const override {
    Reciprocal result = Backend::reciprocal(divisor);
    result.multiplier |= UINT32_MAX;
    return result;
  }
};

struct ShortDivisionOf33Bits final : Backend {
  [[nodiscard]] int short_division_bits() const override { return 33; }
};

struct SkippedCodeCounted final : Backend {
  [[nodiscard]] std::int64_t charge(const Operation& jump) const override {
    return std::max<std::int64_t>(jump.charge, 0);
  }
};

struct CommutedByNegation final : Backend {
  [[nodiscard]] Op commuted(Op comparison) const override {
    return comparison == Op::lt ? negated(comparison) : mirrored(comparison);
  }
};

}  // namespace

Faults native_faults() {
  using enum Part;
  if (native_skip_reason()) return {};
  return {
      fault<UnsignedImmediate>(
          native_engine, "native.unsigned_immediate",
          "A constant below 2^32 is put in the instruction, which extends its sign.",
          Depth::word_boundary),
      fault<ProductUnchecked>(native_engine, "native.product_unchecked",
                              "A product is not tested for overflow.", Depth::word_boundary),
      fault<DifferenceUnfitted>(native_engine, "native.difference_unfitted",
                                "A difference is not brought back to the width of the model.",
                                Depth::word_boundary),
      fault<ShortReciprocal>(
          native_engine, "native.short_reciprocal",
          "The reciprocal of a constant divisor is exact for 32-bit dividends only.",
          Depth::word_boundary),
      fault<ShortDivisionOf33Bits>(native_engine, "native.short_division_of_33_bits",
                                   "Operands of 33 bits take the 32-bit division.",
                                   Depth::word_boundary),
      fault<SkippedCodeCounted>(native_engine, "native.skipped_code_counted",
                                "The instructions that a jump passes over are counted as steps."),
      fault<CommutedByNegation>(native_engine, "native.commuted_by_negation",
                                "A jump on 1 < x is compiled as one on x >= 1."),
  };
}

}  // namespace imp
