#include "src/semantics/run.hpp"

#include <fmt/format.h>

namespace imp {

std::string show(const Run& run, const Names& names) {
  if (run.terminates()) return "terminates with " + show(run.store, names);
  if (run.diverges()) return "diverges";
  return fmt::format("{} ({})", run.goes_wrong() ? "goes wrong" : "is undecided", name(run.stop));
}

}  // namespace imp
