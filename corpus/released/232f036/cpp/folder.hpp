#pragma once

#include <impcheck/language.hpp>

namespace folder {

/// Computes what is constant in `term`, and drops each branch that cannot be taken.
impcheck::Term fold(impcheck::Term term);

}  // namespace folder
