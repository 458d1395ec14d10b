// Inputs that a property makes from its case.
#pragma once

#include "generators/case.hpp"
#include "generators/rng.hpp"
#include "properties/oracles/plain.hpp"

namespace imp {

/// The further choices that a case stands for. They depend on its inputs alone, so it can be saved.
Rng choices_of(const Case& c);

/// The case's store for other variables, each with the value of its name there, or else a small
/// one.
plain::Values store_by_name(const Case& c, const Names& names, Rng& rng);

/// A small number, or one near a power of two of up to `max_bits` bits.
plain::Number edge_number(Rng& rng, std::size_t max_bits);
/// Likewise, but a value of the model, and often at one of its ends.
plain::Number edge_value(Rng& rng, Model model);

/// A copy of `t` in `out` in which one field of one node is different: an operator, a variable or
/// a number. Where there is none, the node is replaced. `variables` is at least 1.
Term with_one_slip(Rng& rng, Tree& out, Term t, std::size_t variables);
/// A copy of `c` in `out` with `extra` before one of its statements, at any depth.
Com with_statement(Rng& rng, Tree& out, Com c, Term extra);

/// Puts `assume x > 0` somewhere in a program that has a variable.
void add_assumption(Rng& rng, Program& program);

/// Whether two terms are the same tree, by plain recursion.
bool are_equal_trees(Term a, Term b);

}  // namespace imp
