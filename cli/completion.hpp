#pragma once

#include <memory>

#include "cli/command.hpp"

namespace imp {

/// It completes whatever `app` declares, so it cannot fall behind the commands.
std::unique_ptr<Command> completion_command(const CLI::App& app);

}  // namespace imp
