#pragma once

#include <cstdint>
#include <memory>

#include "cli/common.hpp"

namespace imp {

enum class Exit : std::uint8_t { holds = 0, fails = 1, bad_input = 2, undecided = 3 };

class Command {
 public:
  virtual ~Command() = default;

  virtual void declare(Flags& flags) = 0;
  /// Throws InputError.
  virtual Exit run(const Common& common) = 0;
};

// Each is in the file of its name.
std::unique_ptr<Command> analyze_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> compile_command();
std::unique_ptr<Command> dce_command();
std::unique_ptr<Command> derive_command();
std::unique_ptr<Command> equiv_command();
std::unique_ptr<Command> errata_command();
std::unique_ptr<Command> faults_command();
std::unique_ptr<Command> fmt_command();
std::unique_ptr<Command> gen_command();
std::unique_ptr<Command> list_command();
std::unique_ptr<Command> mark_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> run_command();
std::unique_ptr<Command> shrink_command();
std::unique_ptr<Command> targets_command();
std::unique_ptr<Command> track_command();
std::unique_ptr<Command> verify_command();

}  // namespace imp
