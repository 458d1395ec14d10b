#pragma once

#include <string>

#include "generators/rng.hpp"
#include "src/core/program.hpp"

namespace imp {

/// A text, and the program that it means by construction.
struct Spelled {
  std::string text;
  Program meaning;
};

/// Writes a program much like `source`, by the manual's grammar and with none of the printer's
/// tables. It draws spellings, comments, and the short forms that the printer never writes.
Spelled spell_freely(Rng& rng, const Program& source);

}  // namespace imp
