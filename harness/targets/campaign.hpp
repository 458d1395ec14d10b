#pragma once

#include <memory>
#include <vector>

#include "harness/targets/connection.hpp"

namespace imp {

/// Gives each file to each of several tools. A case holds if it holds for all of them, and a
/// failure says which of them agree.
std::unique_ptr<Connection> campaign(std::vector<std::unique_ptr<TargetConnection>> tools);

}  // namespace imp
