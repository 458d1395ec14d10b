#include "src/semantics/model.hpp"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "src/support/enums.hpp"
#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {

std::vector<Model> every_model() {
  std::vector<Model> models;
  for (const Ints ints : kEvery<Ints>) {
    for (const Unset unset : kEvery<Unset>) {
      for (const Division division : kEvery<Division>) models.push_back({ints, unset, division});
    }
  }
  return models;
}

std::string to_flags(Model model) {
  return fmt::format("--ints {} --unset {} --division {}", name(model.ints), name(model.unset),
                     name(model.division));
}

Model read_model(std::string_view ints, std::string_view unset, std::string_view division) {
  return {read_name<Ints>(ints), read_name<Unset>(unset), read_name<Division>(division)};
}

}  // namespace imp
