#include <vector>

#include <gmpxx.h>
#include <gtest/gtest.h>

#include "tests/language/samples.hpp"

namespace imp {
namespace {

/// The neighbours of each power of two at which a representation ends, with both signs.
std::vector<mpz_class> edges() {
  std::vector<mpz_class> values;
  for (const unsigned exponent : {0U, 3U, 7U, 31U, 32U, 61U, 62U, 63U, 64U, 128U}) {
    for (const int offset : {-1, 0, 1}) {
      const mpz_class value = (mpz_class(1) << exponent) + offset;
      values.insert(values.end(), {value, -value});
    }
  }
  return values;
}

Int from_gmp(const mpz_class& n) { return integer(n.get_str()); }

mpz_class gmp_quotient(const mpz_class& a, const mpz_class& b, Division division) {
  mpz_class q;
  if (division == Division::trunc) {
    mpz_tdiv_q(q.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  } else if (division == Division::floor || b > 0) {
    mpz_fdiv_q(q.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  } else {
    mpz_cdiv_q(q.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  }
  return q;
}

// Equality compares representations, so it also shows that each value has one form.
void expect_arithmetic(const mpz_class& a, const mpz_class& b) {
  SCOPED_TRACE(a.get_str() + ", " + b.get_str());
  const Int x = from_gmp(a);
  const Int y = from_gmp(b);
  EXPECT_TRUE(x + y == from_gmp(a + b));
  EXPECT_TRUE(x - y == from_gmp(a - b));
  EXPECT_TRUE(x * y == from_gmp(a * b));
  EXPECT_TRUE((x <=> y) == (cmp(a, b) <=> 0));
  if (b == 0) return;
  for (const Division division : {Division::floor, Division::trunc, Division::euclid}) {
    const mpz_class q = gmp_quotient(a, b, division);
    EXPECT_TRUE(quotient(x, y, division) == from_gmp(q)) << name(division);
    EXPECT_TRUE(remainder(x, y, division) == from_gmp(a - (q * b))) << name(division);
  }
}

TEST(Integers, AgreeWithGmpAtTheEdgesOfTheWord) {
  const std::vector<mpz_class> values = edges();
  for (const mpz_class& a : values) {
    for (const mpz_class& b : values) expect_arithmetic(a, b);
  }
}

TEST(Integers, PrintWhatWasRead) {
  for (const mpz_class& n : edges()) {
    EXPECT_EQ(from_gmp(n).str(), n.get_str());
    EXPECT_EQ(from_gmp(n).to_word().has_value(), n.fits_slong_p()) << n.get_str();
  }
  EXPECT_EQ(integer("-0").str(), "0");
  EXPECT_EQ(integer("000000000000000000000000010").str(), "10");
}

TEST(Integers, AreDecimalDigitsOnly) {
  for (const char* text : {"", "-", "1.0", "0x10", " 1", "1 000000000000000000000000", "--1"}) {
    EXPECT_FALSE(Int::parse(text).has_value()) << text;
  }
}

TEST(Integers, WrapToACongruentValueInRange) {
  for (const unsigned width : {8U, 16U, 32U, 64U}) {
    const mpz_class half = mpz_class(1) << (width - 1);
    for (const mpz_class& n : edges()) {
      const mpz_class turns = gmp_quotient(n + half, 2 * half, Division::floor);
      EXPECT_EQ(from_gmp(n).wrapped(width).str(), mpz_class(n - (turns * 2 * half)).get_str());
    }
  }
}

TEST(Integers, GiveBackTheirMemory) {
  const std::size_t before = Int::bytes_in_use();
  {
    const std::vector<Int> copies(3, Int::power_of_two((8 * 4096) - 1));
    EXPECT_EQ(copies.back().bits(), 8U * 4096U);
    EXPECT_EQ(Int::bytes_in_use(), before + 4096);  // The copies share their digits.
  }
  EXPECT_EQ(Int::bytes_in_use(), before);
}

}  // namespace
}  // namespace imp
