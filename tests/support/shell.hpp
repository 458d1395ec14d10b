#pragma once

// For tests that drive the real binary.

#include <filesystem>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

#include "src/support/files.hpp"
#include "src/syntax/json.hpp"

namespace imp {

/// A file of the project, such as `corpus/programs/division.imp`.
std::filesystem::path project_file(std::string_view relative);

struct Finished {
  int status;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const;
};

/// Runs shell commands in a directory of its own. There, `impcheck` is the binary under test, and
/// `corpus`, `examples` and `scripts` lead to the project's.
class ShellTest : public testing::Test {
 protected:
  ShellTest();

  [[nodiscard]] Finished sh(const std::string& command, std::string_view input = "") const;
  [[nodiscard]] bool has_program(const std::string& name) const {
    return sh("command -v " + name).status == 0;
  }
  void write(std::string_view file, std::string_view content) const;
  [[nodiscard]] std::string read(std::string_view file) const;
  [[nodiscard]] std::filesystem::path path(std::string_view file) const {
    return directory_.path() / file;
  }

 private:
  TemporaryDirectory directory_;
};

}  // namespace imp
