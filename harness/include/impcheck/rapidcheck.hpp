#pragma once

// Generators for RapidCheck. Link with impcheck::rapidcheck. See docs/library.md.

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <impcheck/check.hpp>
#include <impcheck/detail.hpp>
#include <rapidcheck.h>

namespace impcheck {
namespace detail {

/// Makes each group of steps only once the one before it has been tried.
class SmallerCases {
 public:
  SmallerCases(Source source, Case c) : source_(std::move(source)), case_(std::move(c)) {}

  rc::Maybe<Case> operator()() {
    while (next_ == group_.size()) {
      std::optional<std::vector<Case>> group = source_.smaller(case_, groups_++);
      if (!group) return rc::Nothing;
      group_ = std::move(*group);
      next_ = 0;
    }
    return std::move(group_[next_++]);
  }

 private:
  Source source_;
  Case case_;
  std::size_t groups_ = 0;
  std::vector<Case> group_;
  std::size_t next_ = 0;
};

template <class Value, class Draw>
rc::Gen<Value> generator_of(Draw draw) {
  return [draw = std::move(draw)](const rc::Random& random, int size) {
    return rc::shrinkable::shrinkRecur(
        draw(rc::Random(random).next(), std::size_t(size)),
        [](const Value& value) { return rc::seq::fromContainer(Source::smaller(value)); });
  };
}

constexpr std::size_t depth_for(std::size_t size) { return 1 + (size / 25); }

/// Lets `RC_ASSERT` and `RC_PRE` serve in a property of impcheck's.
inline std::optional<Judgement> read_rapidcheck_exception() try {
  throw;
} catch (const rc::detail::CaseResult& result) {
  using Type = rc::detail::CaseResult::Type;
  if (result.type == Type::Failure) return Judgement{Verdict::fails, result.description};
  return Judgement{result.type == Type::Success ? Verdict::holds : Verdict::undecided};
} catch (...) {
  return std::nullopt;
}

inline const bool kReadsRapidCheck = set_exception_reader(read_rapidcheck_exception);

}  // namespace detail

/// The seed and the number of cases are RapidCheck's, and the rest is as `options` say.
inline rc::Gen<Case> cases(const Options& options = {}) {
  return [source = detail::Source(options)](const rc::Random& random, int /*size*/) {
    return rc::shrinkable::shrinkRecur(
        source.draw_case(rc::Random(random).next()),
        [source](const Case& c) { return rc::makeSeq<detail::SmallerCases>(source, c); });
  };
}

/// Arithmetic expressions over these variables. They grow with RapidCheck's size.
inline rc::Gen<Term> expressions(const Variables& variables = {"x", "y", "z"},
                                 const Options& options = {}) {
  return detail::generator_of<Term>(
      [=, source = detail::Source(options)](std::uint64_t seed, std::size_t size) {
        return source.draw_expression(seed, variables, detail::depth_for(size));
      });
}

/// Likewise for tests.
inline rc::Gen<Term> conditions(const Variables& variables = {"x", "y", "z"},
                                const Options& options = {}) {
  return detail::generator_of<Term>(
      [=, source = detail::Source(options)](std::uint64_t seed, std::size_t size) {
        return source.draw_condition(seed, variables, detail::depth_for(size));
      });
}

/// Values of the model: mostly small, and at times near a power of two.
inline rc::Gen<Integer> integers(const Options& options = {}) {
  return detail::generator_of<Integer>(
      [source = detail::Source(options)](std::uint64_t seed, std::size_t) {
        return source.draw_integer(seed);
      });
}

/// Stores in which each of these variables has a value.
inline rc::Gen<Store> stores(const Variables& variables = {"x", "y", "z"},
                             const Options& options = {}) {
  return rc::gen::map(rc::gen::container<std::vector<Integer>>(variables.size(), integers(options)),
                      [variables](const std::vector<Integer>& values) {
                        Store store;
                        for (const std::string& name : variables)
                          store.emplace(name, values[store.size()]);
                        return store;
                      });
}

}  // namespace impcheck

template <>
struct rc::Arbitrary<impcheck::Case> {
  static Gen<impcheck::Case> arbitrary() { return impcheck::cases(); }
};
