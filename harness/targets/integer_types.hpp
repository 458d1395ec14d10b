#pragma once
// A target's integer types, and C's rules for mixing them at its widths.

#include <optional>
#include <string>
#include <string_view>

#include "generators/forms.hpp"
#include "src/absint/interval.hpp"

namespace imp {

/// In bits. A C compiler that lacks `long long` has 0 for it.
struct CWidths {
  unsigned of_short;
  unsigned of_int;
  unsigned of_long;
  unsigned of_long_long;
};

/// By default there are none, and the language calculates with any value of the model.
class IntegerTypes {
 public:
  /// Those of C. Nothing if no signed type has the width of the target's own type.
  static std::optional<IntegerTypes> of_c(CWidths widths, unsigned own_width);
  /// Where the widths were not measured: `char`, and the target's own type, taken for `int`.
  static IntegerTypes assumed_in_c(const std::string& own, unsigned own_width);

  /// A type of another language. It has the width that C's has on a 64-bit Linux.
  void add(IntegerType type, std::string spelling);
  void remove(IntegerType type) { is_offered_[type] = false; }

  /// Whether a variable or a cast may have this type.
  [[nodiscard]] bool offers(IntegerType type) const { return is_offered_[type]; }
  [[nodiscard]] const std::string& spelling(IntegerType type) const { return spellings_[type]; }
  /// 0 for a type that holds anything.
  [[nodiscard]] unsigned width(IntegerType type) const { return widths_[resolved(type)]; }
  [[nodiscard]] Interval values(IntegerType type) const;
  /// In C, `plain` is another name of some type.
  [[nodiscard]] IntegerType resolved(IntegerType type) const {
    return type == IntegerType::plain ? own_ : type;
  }

  [[nodiscard]] IntegerType promoted(IntegerType type) const;
  /// The usual arithmetic conversions.
  [[nodiscard]] IntegerType common(IntegerType a, IntegerType b) const;
  [[nodiscard]] IntegerType of_literal(const Int& n, std::string_view suffix) const;

 private:
  template <class Value>
  using ByType = EnumMap<IntegerType, Value, kEvery<IntegerType>.size()>;

  void define(IntegerType type, std::string spelling, unsigned width);

  ByType<std::string> spellings_;
  ByType<unsigned> widths_;
  ByType<bool> is_offered_;
  IntegerType own_ = IntegerType::plain;
};

/// Of a signed type.
constexpr IntegerType unsigned_of(IntegerType type) { return IntegerType(unsigned(type) + 1); }

}  // namespace imp
