// What optimisers and analysers look for, as patterns in IMP. Each chapter is a file in patterns/,
// with commas between its patterns and `#` before a comment. A name of one letter is a hole:
//
//   x y z n       variables, mostly distinct      a b c   mostly x, y and z; at times expressions
//   r s t u i j   variables that take a result    v       one of the variables met so far
//   k l m         constants                       d e     constants from 2 up
//   p q           powers of two                   g h     small counts
//   E             an expression of this catalogue R       a test of this catalogue
//   P Q           any tests                       S T     statements that compute a result
//   W             a write to v, or nothing        C       a command of this catalogue
//
// A hole is filled alike wherever it stands. `for ... next` is a loop that counts with i, and its
// parts are also the holes I (the start), G (the test) and N (the step). Operations on constants
// alone are folded, so `d * k + 1` is one literal. Neighbouring operators (`+` and `-`, `/` and
// `%`, `and` and `or`, the comparisons) and the order of operands vary, so one pattern stands for
// all.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/program.hpp"

namespace imp {

enum class Chapter : std::uint8_t {
  identities,         // Expressions that a simplifier has a rule for.
  expression_shapes,  // Expressions whose operators stand for any.
  conditions,         // Tests that it has a rule for.
  test_shapes,        // Tests whose operators stand for any.
  plain_tests,
  results,
  writes,
  uses,  // Commands that show the value of an expression or a test.
  straight_lines,
  branches,
  loops,
  relations,  // Commands that set up what a relational analyser can infer, and then ask for it.
};

constexpr std::string_view name(Chapter chapter) {
  switch (chapter) {
    case Chapter::identities: return "identities";
    case Chapter::expression_shapes: return "expression_shapes";
    case Chapter::conditions: return "conditions";
    case Chapter::test_shapes: return "test_shapes";
    case Chapter::plain_tests: return "plain_tests";
    case Chapter::results: return "results";
    case Chapter::writes: return "writes";
    case Chapter::uses: return "uses";
    case Chapter::straight_lines: return "straight_lines";
    case Chapter::branches: return "branches";
    case Chapter::loops: return "loops";
    case Chapter::relations: return "relations";
  }
  return {};
}

/// The text of a file in patterns/, which is built in.
std::string_view idiom_file(std::string_view name);

struct Pattern {
  Program program;
  NodeId root;
  // Worked out once, as most of a case's time goes on its idioms.
  std::size_t size = 0;
  std::string letters = {};        // Of the holes, by variable.
  std::vector<Op> operators = {};  // The binary ones, each once.

  [[nodiscard]] Term term() const { return program.tree[root]; }
};

std::span<const Pattern> patterns_of(Chapter chapter);

}  // namespace imp
