#pragma once

// IMP's trees and values, as plain data. See docs/library.md.

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <ostream>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gmpxx.h>

namespace impcheck {

using Integer = mpz_class;

enum class Op : std::uint8_t {
  num,  // `value`
  var,  // `name`
  add,
  sub,
  mul,
  div,
  mod,
  true_,
  false_,
  eq,
  ne,
  lt,
  le,
  gt,
  ge,
  not_,
  and_,
  or_,
  implies,
  skip,
  assert_,
  assign,  // `name`, and one child.
  seq,
  if_,
  while_,  // The test, the body, and perhaps an invariant and a variant.
};

struct Term;

/// A vector of terms that is copied and destroyed without recursion, since a sequence nests as
/// deeply as it is long.
struct Children : std::vector<Term> {
  using vector::vector;
  Children() = default;
  Children(std::initializer_list<Term> terms);
  Children(std::vector<Term> terms) noexcept;  // NOLINT(google-explicit-constructor)
  Children(const Children& other);
  Children(Children&& other) noexcept = default;
  Children& operator=(const Children& other);
  Children& operator=(Children&& other) noexcept;
  ~Children();
};

/// An expression, a test, an assertion or a command. Its children are in the order of the text.
struct Term {
  Op op = Op::skip;
  Children children = {};
  std::string name = {};
  Integer value = 0;
};

bool operator==(const Term& a, const Term& b);

inline Term number(Integer value) { return {Op::num, {}, {}, std::move(value)}; }
inline Term variable(std::string name) { return {Op::var, {}, std::move(name)}; }

/// The commands of a program in any dialect, without its declarations, precondition and
/// postcondition. Throws std::runtime_error, which names the place, also for `assume` and `print`.
Term parse(std::string_view text);
/// A term of any sort, in the canonical syntax on one line. Throws std::runtime_error if it is
/// malformed.
std::string to_text(const Term& term);

using Variables = std::set<std::string>;
/// A variable that is missing is unset.
using Store = std::map<std::string, Integer>;

/// The values of the flags `--ints`, `--unset` and `--division`.
enum class Ints : std::uint8_t {
  z,
  nat,
  wrap8,
  wrap16,
  wrap32,
  wrap64,
  checked8,
  checked16,
  checked32,
  checked64,
  wrap63,
  checked53
};
enum class Unset : std::uint8_t { zero, read_error, error };
enum class Division : std::uint8_t { floor, trunc, euclid };

struct Model {
  Ints ints = Ints::z;
  Unset unset = Unset::zero;
  Division division = Division::floor;
};

enum class Outcome : std::uint8_t { terminates, diverges, wrong, unknown };

struct Run {
  Outcome outcome = Outcome::terminates;
  Store store = {};  // Where it terminates.
};

/// By the reference semantics. It is `unknown` past the budget that a generated case has.
Run run(const Term& command, const Store& store, Model model = {});

namespace detail {
std::string show(const Term& term);
std::string show(const Run& run);
}  // namespace detail

// These are templates so that a program's own versions of them are preferred.
template <std::same_as<Model> M>
bool operator==(const M& a, const M& b) {
  return a.ints == b.ints && a.unset == b.unset && a.division == b.division;
}
template <std::same_as<Run> R>
bool operator==(const R& a, const R& b) {
  return a.outcome == b.outcome && a.store == b.store;
}

template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const Term& term) {
  return out << detail::show(term);
}
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const Run& run) {
  return out << detail::show(run);
}

}  // namespace impcheck
