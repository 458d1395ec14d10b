#include "properties/faults/fault.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "properties/faults/catalogue.hpp"

namespace imp {

std::optional<SavedCase> Fault::smallest_known() const {
  const std::string_view text = smallest_known_text(id);
  if (text.empty()) return std::nullopt;
  return read_saved_case({std::string(id), std::string(text)});
}

const Faults& faults() {
  static const Faults all = [] {
    Faults list;
    for (const auto group :
         {syntax_faults, expression_faults, engine_faults, derivation_faults, compiler_faults,
          machine_faults, native_faults, dce_faults, hoare_faults, vcg_faults, domain_faults,
          analyser_faults, verifier_faults}) {
      std::ranges::move(group(), std::back_inserter(list));
    }
    return list;
  }();
  return all;
}

const Fault& find_fault(std::string_view id) {
  const auto found = std::ranges::find(faults(), id, &Fault::id);
  if (found == faults().end())
    throw InputError(fmt::format("there is no seeded fault '{}'; see impcheck faults --list", id));
  return *found;
}

}  // namespace imp
