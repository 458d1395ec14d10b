#pragma once

// All that an interpreter is to do, as a teacher's solution does it (docs/marking.md).

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "generators/text/dialect.hpp"
#include "harness/subject/interpreter.hpp"
#include "harness/subject/limits.hpp"

namespace imp {

constexpr int kAssignmentFormat = 1;

/// Whether `and` and `or` evaluate a side that cannot change their result.
enum class Eagerness : std::uint8_t { short_circuit, eager, either };

constexpr std::string_view name(Eagerness evaluation) {
  switch (evaluation) {
    case Eagerness::short_circuit: return "short-circuit";
    case Eagerness::eager: return "eager";
    case Eagerness::either: return "either";
  }
  return {};
}

/// What marks are given for, in the order in which they are tested. Each builds on earlier ones.
enum class Topic : std::uint8_t {
  basics,
  add,
  sub,
  negatives,
  mul,
  div,
  mod,
  if_,
  while_,
  lt,
  le,
  gt,
  ge,
  eq,
  ne,
  booleans,
  not_,
  and_,
  or_,
  skip,
  groups,
  long_names,
  errors,
  evaluation,
  big,
  mixed,
};

struct TopicFacts {
  std::string_view name;
  std::string_view title;  // For students.
  std::uint64_t weight = 0;
  std::optional<Construct> construct = {};
};

constexpr TopicFacts facts_of(Topic topic) {
  const auto of = [](Construct construct, std::string_view title, std::uint64_t weight) {
    return TopicFacts{name(construct), title, weight, construct};
  };
  switch (topic) {
    case Topic::basics: return {"basics", "Assignments in sequence", 8};
    case Topic::add: return of(Construct::add, "Addition", 8);
    case Topic::sub: return of(Construct::sub, "Subtraction", 8);
    case Topic::negatives: return of(Construct::negatives, "Negative literals", 3);
    case Topic::mul: return of(Construct::mul, "Multiplication", 6);
    case Topic::div: return of(Construct::div, "Division", 4);
    case Topic::mod: return of(Construct::mod, "Remainder", 3);
    case Topic::if_: return of(Construct::if_, "Conditionals", 10);
    case Topic::while_: return of(Construct::while_, "Loops", 10);
    case Topic::lt: return of(Construct::lt, "Less than", 3);
    case Topic::le: return of(Construct::le, "Less than or equal", 3);
    case Topic::gt: return of(Construct::gt, "Greater than", 2);
    case Topic::ge: return of(Construct::ge, "Greater than or equal", 2);
    case Topic::eq: return of(Construct::eq, "Equal", 3);
    case Topic::ne: return of(Construct::ne, "Not equal", 2);
    case Topic::booleans: return of(Construct::booleans, "True and false", 2);
    case Topic::not_: return of(Construct::not_, "Not", 3);
    case Topic::and_: return of(Construct::and_, "And", 3);
    case Topic::or_: return of(Construct::or_, "Or", 3);
    case Topic::skip: return of(Construct::skip, "Skip", 1);
    case Topic::groups: return of(Construct::groups, "Grouped statements", 1);
    case Topic::long_names: return of(Construct::long_names, "Longer names", 2);
    case Topic::errors: return {"errors", "Division by zero", 3};
    case Topic::evaluation: return {"evaluation", "Which side of 'and' and 'or' is evaluated", 2};
    case Topic::big: return {"big", "Large numbers", 2};
    case Topic::mixed: return {"mixed", "Everything together", 3};
  }
  return {};
}

constexpr std::string_view name(Topic topic) { return facts_of(topic).name; }

struct Assignment {
  ExecSetup setup = {};  // It has no command.
  Model model = {};
  Constructs constructs = {};
  Eagerness evaluation = Eagerness::short_circuit;
  bool reports_errors = false;
  bool has_keyword_names = false;  // Such as `ifq`.
  bool has_digits_in_names = false;
  Limits limits = {};
  std::uint64_t memory_mib = 2048;
  std::uint64_t seed = 1;
  std::uint64_t cases = 1000;
  std::map<Topic, std::uint64_t> weights = {};  // Those that are not the usual ones.

  [[nodiscard]] bool has(Topic topic) const;
  [[nodiscard]] std::uint64_t weight(Topic topic) const {
    return weights.contains(topic) ? weights.at(topic) : facts_of(topic).weight;
  }
};

std::string to_text(const Assignment& assignment);
/// Throws SyntaxError.
Assignment read_assignment(const Source& source);

}  // namespace imp
