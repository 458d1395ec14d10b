#include "harness/targets/integer_types.hpp"

#include <algorithm>
#include <utility>

namespace imp {
namespace {

IntegerType signed_of(IntegerType type) {
  return is_unsigned(type) ? IntegerType(unsigned(type) - 1) : type;
}

unsigned width_in(CWidths widths, IntegerType type) {
  using enum IntegerType;
  const IntegerType rank = signed_of(type);
  if (rank == signed_char) return 8;
  if (rank == short_) return widths.of_short;
  if (rank == int_) return widths.of_int;
  return rank == long_ ? widths.of_long : widths.of_long_long;
}

}  // namespace

void IntegerTypes::define(IntegerType type, std::string spelling, unsigned width) {
  spellings_[type] = std::move(spelling);
  widths_[type] = width;
  is_offered_[type] = width > 0;
}

std::optional<IntegerTypes> IntegerTypes::of_c(CWidths widths, unsigned own_width) {
  using enum IntegerType;
  IntegerTypes types;
  for (const IntegerType type : kEvery<IntegerType>) {
    if (type != plain) types.define(type, std::string(name(type)), width_in(widths, type));
  }
  for (const IntegerType type : {int_, long_, long_long, short_}) {
    if (types.widths_[type] != own_width) continue;
    types.own_ = type;
    return types;
  }
  return std::nullopt;
}

IntegerTypes IntegerTypes::assumed_in_c(const std::string& own, unsigned own_width) {
  using enum IntegerType;
  IntegerTypes types;
  for (const IntegerType type : {signed_char, unsigned_char})
    types.define(type, std::string(name(type)), 8);
  types.define(int_, own, own_width);
  types.define(unsigned_, own.ends_with("_t") ? "u" + own : "unsigned " + own, 0);
  types.own_ = int_;
  return types;
}

void IntegerTypes::add(IntegerType type, std::string spelling) {
  define(type, std::move(spelling), width_in({16, 32, 64, 64}, type));
}

Interval IntegerTypes::values(IntegerType type) const {
  const unsigned bits = width(type);
  if (bits == 0) return {};
  if (is_unsigned(type)) return {Int(0), Int::power_of_two(bits) - 1};
  return {-Int::power_of_two(bits - 1), Int::power_of_two(bits - 1) - 1};
}

IntegerType IntegerTypes::promoted(IntegerType type) const {
  using enum IntegerType;
  if (own_ == plain) return plain;
  type = resolved(type);
  if (type >= int_) return type;
  return is_unsigned(type) && width(type) == width(int_) ? unsigned_ : int_;
}

IntegerType IntegerTypes::common(IntegerType a, IntegerType b) const {
  const IntegerType lower = std::min(promoted(a), promoted(b));
  const IntegerType higher = std::max(promoted(a), promoted(b));
  const bool loses_values =
      is_unsigned(lower) && !is_unsigned(higher) && width(higher) == width(lower);
  return loses_values ? unsigned_of(higher) : higher;
}

IntegerType IntegerTypes::of_literal(const Int& n, std::string_view suffix) const {
  using enum IntegerType;
  auto ells = std::ranges::count(lower_case(suffix), 'l');
  for (const IntegerType type : {int_, long_, long_long}) {
    // The least value is written as a difference, and so has the type of its neighbour.
    if (ells-- <= 0 && widths_[type] > 0 &&
        (values(type).contains(abs(n)) || (type == own_ && values(type).contains(n))))
      return type;
  }
  return own_;
}

}  // namespace imp
