#pragma once

// Taking assertions apart, and writing them as a person would.

#include <cstddef>
#include <span>
#include <vector>

#include "src/core/program.hpp"
#include "src/logic/polynomial.hpp"

namespace imp {

/// The parts that `and` joins, without any that is `true`.
std::vector<Term> conjuncts(Term p);

/// `not p`, without the `not` where that is possible.
Term negation(Tree& tree, Term p);

/// `p` without `=>` and named predicates, which tests lack.
Term as_a_test(Tree& tree, Term p);
/// Whether the text of `t` has at most this many nodes. Sharing does not make it slow.
bool is_within(Term t, std::size_t nodes);

/// Whether `t` multiplies or divides by something that is no number.
bool is_nonlinear(Term t);

/// Adds `t` unless the same tree is there.
void add_once(std::vector<Term>& terms, Term t);

/// 0 and the program's numbers, in order.
std::vector<Int> constants_of(const Program& program);

VarSet assigned_variables(Com c);
bool are_disjoint(VarSet a, const VarSet& b);

// These two neither subtract nor write a negative number, so they mean the same for naturals.

/// `p op 0`, where factor i of `p` stands for `factors[i]`.
Term comparison(Tree& tree, Op op, const Polynomial& p, std::span<const Term> factors);
/// `left - right op bound`
Term comparison(Tree& tree, Op op, Term left, Term right, const Int& bound);

}  // namespace imp
