#include "tests/support/shell.hpp"

#include <cstdlib>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include "src/support/source.hpp"

namespace imp {

std::filesystem::path project_file(std::string_view relative) {
  return std::filesystem::path(IMPCHECK_ROOT) / relative;
}

Json Finished::json() const { return Json::parse(out); }

ShellTest::ShellTest() {
  for (const char* folder : {"corpus", "examples", "scripts"})
    std::filesystem::create_directory_symlink(project_file(folder), path(folder));
}

Finished ShellTest::sh(const std::string& command, std::string_view input) const {
  write(".in", input);
  const std::string script = fmt::format("cd {} && PATH={}:$PATH bash -c {} <.in >.out 2>.err",
                                         shell_quoted(directory_.path().string()),
                                         shell_quoted(IMPCHECK_BINARY_DIR), shell_quoted(command));
  const int status = std::system(script.c_str());  // NOLINT(concurrency-mt-unsafe,cert-env33-c)
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

void ShellTest::write(std::string_view file, std::string_view content) const {
  std::filesystem::create_directories(path(file).parent_path());
  replace_file(path(file), content);
}

std::string ShellTest::read(std::string_view file) const {
  return read_bytes(path(file).string(), SIZE_MAX / 2);
}

}  // namespace imp
