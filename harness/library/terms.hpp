#pragma once

// Between the installed `Term` and the flat trees behind it. Neither way recurses along a sequence.

#include <functional>

#include <impcheck/language.hpp>

#include "src/c/reader.hpp"
#include "src/core/program.hpp"
#include "src/syntax/sort.hpp"

namespace imp {

impcheck::Integer to_public(const Int& n);
Int from_public(const impcheck::Integer& n);

/// Throws InputError for `assume` and `print`, which a `Term` cannot hold.
impcheck::Term to_public(Term t, const Program& program);

Sort sort_of(const impcheck::Term& term);

/// Throws InputError unless `term` is well formed, and of that sort.
Term from_public(const impcheck::Term& term, Sort sort, Program& into);
/// The program that has this command as its body.
Program program_of(const impcheck::Term& command);

/// A text in any dialect, or in C. Of C, `model` gains the division that truncates unless it has
/// another than the default. Throws InputError.
Program read_text(std::string_view text, c::Purpose purpose, Model& model);

/// Calls `work`, on a thread with a large stack if `term` nests too deeply for the caller's.
void with_stack_for(const impcheck::Term& term, const std::function<void()>& work);

}  // namespace imp
