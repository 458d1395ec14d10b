// The ways in which an interpreter may spell an operator.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/subject/learn/example.hpp"
#include "harness/subject/learn/trials.hpp"

namespace imp {

struct Candidate {
  Notation notation;
  bool is_ambiguous = false;
  std::string word = {};  // The operator, if it is a guess.
};
using Candidates = std::vector<Candidate>;

/// Whether impcheck's own syntax has this operator.
bool is_canonical(std::string_view word);

/// The likeliest first. In a strict language, every operation has one pair of brackets.
Candidates spellings_to_try(Op op, const Notation& n, const Examples& examples, bool is_strict);

}  // namespace imp
