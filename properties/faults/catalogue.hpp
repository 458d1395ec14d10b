#pragma once

#include <string_view>

#include "properties/faults/fault.hpp"

namespace imp {

/// The reference with `Faulty`, a subclass that overrides one rule, in the place of its pass.
template <class Faulty>
Fault fault(Part part, std::string_view id, std::string_view description,
            Depth depth = Depth::shallow) {
  return {id, description, part, [](Toolchain& tools) { tools.replace<Faulty>(); }, depth};
}

// Each is in the file of its name.
Faults syntax_faults();
Faults expression_faults();
Faults engine_faults();
Faults derivation_faults();
Faults compiler_faults();
Faults machine_faults();
Faults native_faults();
Faults dce_faults();
Faults hoare_faults();
Faults vcg_faults();
Faults domain_faults();
Faults analyser_faults();
Faults verifier_faults();

/// The text of `smallest/ID.imp`, which the build embeds; empty if there is none.
std::string_view smallest_known_text(std::string_view id);

}  // namespace imp
