#include "cli/search.hpp"

#include "src/support/files.hpp"

namespace imp {

void declare_sampling(Flags& flags, Sampling& sampling) {
  flags.count({"--cases", "N", "How many stores to draw (default: 10000)"}, 1, sampling.draws);
  flags.count({"--seed", "N", "Chooses the stores (default: 0)"}, 0, sampling.seed);
}

std::string run_command_line(const std::string& file,
                             std::span<const std::pair<std::string, Int>> start, const Input& input,
                             Model model, const Common& common) {
  std::string line = "impcheck run" + file_argument(file) + common.repeated({});
  if (input.model != model) line += " --division " + std::string(name(model.division));
  if (input.c && input.c->function != "main") line += " --function " + input.c->function;
  for (const auto& [name, value] : start)
    line += " --set " + shell_quoted(name + "=" + value.str());
  return line;
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

}  // namespace imp
