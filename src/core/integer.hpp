#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace imp {

/// How a quotient is rounded: as in Coq, as in C, or as in SMT-LIB.
enum class Division : std::uint8_t { floor, trunc, euclid };

/// The quotient of two words. `b` is not 0, and the quotient fits.
constexpr std::int64_t word_quotient(std::int64_t a, std::int64_t b, Division division) {
  const std::int64_t q = a / b;
  const std::int64_t r = a % b;
  if (r == 0 || division == Division::trunc) return q;
  if (division == Division::floor) return (r ^ b) < 0 ? q - 1 : q;
  if (r > 0) return q;
  return b > 0 ? q - 1 : q + 1;
}

constexpr std::int64_t word_remainder(std::int64_t a, std::int64_t b, Division division) {
  const std::int64_t r = a % b;
  if (r == 0 || division == Division::trunc) return r;
  if (division == Division::floor) return (r ^ b) < 0 ? r + b : r;
  if (r > 0) return r;
  return b > 0 ? r + b : r - b;
}

/// An unbounded integer in one word. An even word is twice a small value. An odd word points to
/// shared, immutable GMP limbs, and only for a value that is not small: each has one form.
class Int {
 public:
  constexpr Int() = default;
  Int(std::int64_t value) {  // NOLINT(google-explicit-constructor): a word is an integer
    if (__builtin_add_overflow(value, value, &word_)) [[unlikely]] {
      word_ = box(value);
    }
  }
  Int(const Int& other) : word_(other.word_) {
    if (!is_small()) [[unlikely]] {
      retain(word_);
    }
  }
  Int(Int&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Int& operator=(const Int& other) { return *this = Int(other); }
  Int& operator=(Int&& other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Int() {
    if (!is_small()) [[unlikely]] {
      release(word_);
    }
  }

  /// Reads `-?[0-9]+`.
  static std::optional<Int> parse(std::string_view decimal);
  static Int power_of_two(unsigned exponent);
  /// The mark of an unset variable. It may be copied and compared for equality, nothing more.
  static Int absent() { return from_word(kAbsent); }
  /// The memory that all large values hold at present.
  static std::size_t bytes_in_use();

  [[nodiscard]] bool is_small() const { return (word_ & 1) == 0; }
  [[nodiscard]] bool is_absent() const { return word_ == kAbsent; }
  [[nodiscard]] std::int64_t small() const { return word_ >> 1; }
  [[nodiscard]] std::optional<std::int64_t> to_word() const {
    return is_small() ? small() : large_to_word();
  }
  /// The length of the magnitude in bits.
  [[nodiscard]] std::size_t bits() const;
  /// The signed `width`-bit value that is congruent to this one.
  [[nodiscard]] Int wrapped(unsigned width) const;
  [[nodiscard]] std::size_t hash() const;
  [[nodiscard]] std::string str() const;

  friend Int operator+(const Int& a, const Int& b) {
    std::int64_t sum = 0;
    if (both_small(a, b) && !__builtin_add_overflow(a.word_, b.word_, &sum)) [[likely]] {
      return from_word(sum);
    }
    return large_sum(a, b);
  }
  friend Int operator-(const Int& a, const Int& b) {
    std::int64_t difference = 0;
    if (both_small(a, b) && !__builtin_sub_overflow(a.word_, b.word_, &difference)) [[likely]] {
      return from_word(difference);
    }
    return large_difference(a, b);
  }
  friend Int operator*(const Int& a, const Int& b) {
    std::int64_t product = 0;
    if (both_small(a, b) && !__builtin_mul_overflow(a.small(), b.word_, &product)) [[likely]] {
      return from_word(product);
    }
    return large_product(a, b);
  }
  friend Int operator-(const Int& a) { return Int() - a; }
  /// `b` is not 0.
  friend Int quotient(const Int& a, const Int& b, Division division) {
    if (both_small(a, b)) return word_quotient(a.small(), b.small(), division);
    return large_quotient(a, b, division);
  }
  friend Int remainder(const Int& a, const Int& b, Division division) {
    if (both_small(a, b)) return word_remainder(a.small(), b.small(), division);
    return a - (large_quotient(a, b, division) * b);
  }
  friend Int abs(const Int& a) { return a < 0 ? -a : a; }
  friend bool operator==(const Int& a, const Int& b) {
    return a.word_ == b.word_ || ((a.word_ & b.word_ & 1) != 0 && large_equal(a, b));
  }
  friend std::strong_ordering operator<=>(const Int& a, const Int& b) {
    return both_small(a, b) ? a.word_ <=> b.word_ : large_compare(a, b) <=> 0;
  }
  friend bool both_small(const Int& a, const Int& b) { return ((a.word_ | b.word_) & 1) == 0; }

 private:
  class Gmp;
  static constexpr std::int64_t kAbsent = 1;

  static Int from_word(std::int64_t word) {
    Int result;
    result.word_ = word;
    return result;
  }
  static std::int64_t box(std::int64_t value);
  static void retain(std::int64_t word);
  static void release(std::int64_t word);
  static Int large_sum(const Int& a, const Int& b);
  static Int large_difference(const Int& a, const Int& b);
  static Int large_product(const Int& a, const Int& b);
  static Int large_quotient(const Int& a, const Int& b, Division division);
  static bool large_equal(const Int& a, const Int& b);
  static int large_compare(const Int& a, const Int& b);
  [[nodiscard]] std::optional<std::int64_t> large_to_word() const;

  std::int64_t word_ = 0;
};

}  // namespace imp
