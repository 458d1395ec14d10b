#include "src/semantics/model.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "src/syntax/error.hpp"
#include "src/syntax/text.hpp"

namespace imp {
namespace {

std::size_t position(std::span<const std::string_view> names, std::string_view what,
                     std::string_view wanted) {
  const auto found = std::ranges::find(names, wanted);
  if (found != names.end()) return std::size_t(found - names.begin());
  throw InputError(fmt::format("{} cannot be '{}'; it is one of {}", what, wanted,
                               joined({names.begin(), names.end()}, ", ")));
}

}  // namespace

std::string to_flags(Model model) {
  return fmt::format("--ints {} --unset {} --division {}", name(model.ints), name(model.unset),
                     name(model.division));
}

Model read_model(std::string_view ints, std::string_view unset, std::string_view division) {
  return {Ints(position(kIntsNames, "ints", ints)), Unset(position(kUnsetNames, "unset", unset)),
          Division(position(kDivisionNames, "division", division))};
}

}  // namespace imp
