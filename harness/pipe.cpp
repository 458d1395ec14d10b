#include "harness/pipe.hpp"

#include <array>
#include <cstdio>
#include <memory>

#include "src/syntax/text.hpp"

namespace imp {

std::string first_line_from(const std::string& command) {
  const auto close = [](std::FILE* pipe) { pclose(pipe); };
  const std::unique_ptr<std::FILE, decltype(close)> pipe(popen(command.c_str(), "r"));
  std::array<char, 256> line{};
  if (!pipe || std::fgets(line.data(), line.size(), pipe.get()) == nullptr) return "";
  return std::string(trimmed(line.data()));
}

}  // namespace imp
