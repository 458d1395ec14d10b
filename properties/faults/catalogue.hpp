#pragma once

#include "properties/faults/fault.hpp"

namespace imp {

/// Puts `Faulty`, a subclass that overrides one rule, in the place of `Pass`.
template <class Pass, class Faulty>
void plant(Toolchain& tools) {
  tools.replace<Pass>(std::make_shared<Faulty>());
}

// Each is in the file of its name.
Faults syntax_faults();
Faults expression_faults();
Faults engine_faults();
Faults derivation_faults();
Faults compiler_faults();
Faults machine_faults();
Faults dce_faults();
Faults hoare_faults();
Faults vcg_faults();
Faults domain_faults();
Faults analyser_faults();

/// The text of `smallest/ID.imp`, which the build embeds; empty if there is none.
std::string_view smallest_known_text(std::string_view id);

}  // namespace imp
