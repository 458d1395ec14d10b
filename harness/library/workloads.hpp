#pragma once

#include <map>
#include <string_view>

namespace imp {

/// The texts of bench/workloads/*.imp, by name, which are built in.
const std::map<std::string_view, std::string_view>& workload_texts();

}  // namespace imp
