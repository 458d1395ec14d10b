#include "src/core/integer.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <new>

#include <gmpxx.h>

namespace imp {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(std::int64_t), "impcheck needs a 64-bit machine");

/// The head of one allocation; the limbs follow it.
struct Limbs {
  std::atomic<std::uint32_t> owners;
  std::int32_t signed_count;

  [[nodiscard]] std::size_t count() const { return std::size_t(std::abs(signed_count)); }
  mp_limb_t* data() { return std::bit_cast<mp_limb_t*>(this + 1); }
};

Limbs* limbs_of(std::int64_t word) { return std::bit_cast<Limbs*>(word - 1); }

// Short values are left out of the count, so that threads do not fight over it.
constexpr std::size_t kCountedLimbs = 32;
std::atomic<std::size_t> counted_bytes;

std::int64_t allocate(const mp_limb_t* limbs, std::size_t count, bool negative) {
  const std::size_t bytes = count * sizeof(mp_limb_t);
  if (count >= kCountedLimbs) counted_bytes += bytes;
  const auto length = std::int32_t(count);
  auto* head = new (::operator new(sizeof(Limbs) + bytes)) Limbs{1, negative ? -length : length};
  std::memcpy(head->data(), limbs, bytes);
  return std::bit_cast<std::int64_t>(head) + 1;
}

mp_limb_t magnitude(std::int64_t value) {
  return value < 0 ? 0 - mp_limb_t(value) : mp_limb_t(value);
}

}  // namespace

/// A read-only view of an Int for GMP, and the way back.
class Int::Gmp {
 public:
  explicit Gmp(const Int& n) {
    if (n.is_small()) {
      limb_ = magnitude(n.small());
      view_ = {0, int(n.small() > 0) - int(n.small() < 0), &limb_};
    } else {
      view_ = {0, limbs_of(n.word_)->signed_count, limbs_of(n.word_)->data()};
    }
  }
  Gmp(const Gmp&) = delete;
  Gmp& operator=(const Gmp&) = delete;
  [[nodiscard]] mpz_srcptr get() const { return &view_; }

  static mpz_ptr scratch() {
    thread_local mpz_class value;
    return value.get_mpz_t();
  }
  static Int copy(mpz_srcptr z) {
    if (mpz_size(z) <= 1 && mpz_getlimbn(z, 0) >> 63U == 0) {
      return mpz_sgn(z) * std::int64_t(mpz_getlimbn(z, 0));
    }
    return from_word(allocate(z->_mp_d, mpz_size(z), mpz_sgn(z) < 0));
  }
  static Int apply(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Int& a, const Int& b) {
    mpz_ptr result = scratch();
    operation(result, Gmp(a).get(), Gmp(b).get());
    return copy(result);
  }

 private:
  mp_limb_t limb_ = 0;
  __mpz_struct view_{};
};

std::int64_t Int::box(std::int64_t value) {
  const mp_limb_t limb = magnitude(value);
  return allocate(&limb, 1, value < 0);
}

void Int::retain(std::int64_t word) {
  if (word != kAbsent) limbs_of(word)->owners.fetch_add(1, std::memory_order_relaxed);
}

void Int::release(std::int64_t word) {
  if (word == kAbsent) return;
  Limbs* head = limbs_of(word);
  if (head->owners.load(std::memory_order_acquire) != 1 && head->owners.fetch_sub(1) != 1) return;
  if (head->count() >= kCountedLimbs) counted_bytes -= head->count() * sizeof(mp_limb_t);
  ::operator delete(head);
}

std::size_t Int::bytes_in_use() { return counted_bytes; }

std::optional<Int> Int::parse(std::string_view decimal) {
  const std::string_view digits = decimal.substr(decimal.starts_with('-') ? 1 : 0);
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;
  std::int64_t word = 0;
  if (std::from_chars(decimal.begin(), decimal.end(), word).ec == std::errc()) return word;
  mpz_set_str(Gmp::scratch(), std::string(decimal).c_str(), 10);
  return Gmp::copy(Gmp::scratch());
}

Int Int::power_of_two(unsigned exponent) {
  if (exponent < 63) return std::int64_t{1} << exponent;
  mpz_ui_pow_ui(Gmp::scratch(), 2, exponent);
  return Gmp::copy(Gmp::scratch());
}

std::size_t Int::bits() const {
  if (is_small()) return std::size_t(std::bit_width(magnitude(small())));
  Limbs* head = limbs_of(word_);
  return (64 * (head->count() - 1)) + std::size_t(std::bit_width(head->data()[head->count() - 1]));
}

Int Int::wrapped(unsigned width) const {
  const Gmp view(*this);
  const mp_limb_t low = mpz_getlimbn(view.get(), 0);
  const unsigned spare = 64 - width;
  return std::int64_t((mpz_sgn(view.get()) < 0 ? 0 - low : low) << spare) >> spare;
}

std::size_t Int::hash() const {
  return is_small() || is_absent() ? std::size_t(word_) : limbs_of(word_)->data()[0];
}

std::string Int::str() const {
  return is_small() ? std::to_string(small()) : mpz_class(Gmp(*this).get()).get_str();
}

Int Int::large_sum(const Int& a, const Int& b) { return Gmp::apply(mpz_add, a, b); }
Int Int::large_difference(const Int& a, const Int& b) { return Gmp::apply(mpz_sub, a, b); }
Int Int::large_product(const Int& a, const Int& b) { return Gmp::apply(mpz_mul, a, b); }

Int Int::large_quotient(const Int& a, const Int& b, Division division) {
  if (division == Division::trunc) return Gmp::apply(mpz_tdiv_q, a, b);
  return Gmp::apply(division == Division::euclid && b < 0 ? mpz_cdiv_q : mpz_fdiv_q, a, b);
}

bool Int::large_equal(const Int& a, const Int& b) {
  return !a.is_absent() && !b.is_absent() && large_compare(a, b) == 0;
}

int Int::large_compare(const Int& a, const Int& b) { return mpz_cmp(Gmp(a).get(), Gmp(b).get()); }

std::optional<std::int64_t> Int::large_to_word() const {
  if (is_absent() || limbs_of(word_)->count() > 1) return std::nullopt;
  const Gmp view(*this);
  if (mpz_fits_slong_p(view.get()) == 0) return std::nullopt;
  return mpz_get_si(view.get());
}

}  // namespace imp
