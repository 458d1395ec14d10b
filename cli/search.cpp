#include "cli/search.hpp"

#include "src/support/files.hpp"

namespace imp {

void declare_sampling(Flags& flags, Sampling& sampling) {
  flags.count({"--cases", "N", "How many stores to draw (default: 10000)"}, 1, sampling.draws);
  flags.count({"--seed", "N", "Chooses the stores (default: 0)"}, 0, sampling.seed);
}

std::string run_command_line(const std::string& file, const Store& start, const Names& names,
                             const Common& common) {
  std::string line = "impcheck run " + shell_quoted(file) + common.repeated({});
  for (const auto& [name, value] : bindings(start, names))
    line += " --set " + shell_quoted(name + "=" + value.str());
  return line;
}

}  // namespace imp
