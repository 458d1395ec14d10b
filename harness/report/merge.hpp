#pragma once

#include "harness/report/report.hpp"

namespace imp {

/// The report that one run without `--shard` gives, from those of all its shards. Throws
/// InputError if one is missing, repeated, or of another check.
Report merge_reports(const std::vector<std::string>& paths);

}  // namespace imp
