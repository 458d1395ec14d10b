// The first things to learn: how to assign, what must surround a program, and how to see a value.
#pragma once

#include <string_view>

#include "harness/subject/learn/example.hpp"
#include "harness/subject/learn/trials.hpp"

namespace imp {

/// Whether values can be read from what programs in `setup`'s syntax print. If so, `setup` gains
/// the form of that output.
bool learn_output(Trials& trials, ExecSetup& setup);

/// Gives `setup` a syntax in which assignments run. Throws CannotStart, which shows the simplest
/// program that was tried.
void learn_frame(Trials& trials, const Examples& examples, ExecSetup& setup);

/// Makes `;` end each statement, where it stood between them.
void end_with_semicolons(Notation& n);

bool ends_with_semicolons(const Notation& n);
/// With nothing but the end of a line between two statements.
Notation with_line_ends(Notation n);

/// The error for an interpreter that shows nothing for this program.
CannotStart no_value_from(const Trial& simplest, std::string_view advice);

}  // namespace imp
