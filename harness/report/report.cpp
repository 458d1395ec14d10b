#include "harness/report/report.hpp"

#include <algorithm>
#include <cstdint>

#include "harness/report/status.hpp"
#include "src/support/text.hpp"

namespace imp {

std::string Report::maker() const {
  return "impcheck " + version + (commit.empty() ? "" : " (" + commit + ")");
}

void Report::settle() {
  for (PropertyResult& result : results) judge(result, programs);
  if (shard.count > 1) return;  // The other shards may have what this one lacks.
  for (const std::string& pattern : patterns.empty() ? std::vector<std::string>{"*"} : patterns) {
    const auto answers = [&](const PropertyResult& r) {
      return matches(pattern, r.id) && r.status != Status::skipped;
    };
    if (std::ranges::any_of(results, answers)) continue;
    for (PropertyResult& result : results) {
      if (matches(pattern, result.id)) result.status = Status::inconclusive;
    }
  }
}

std::size_t Report::count(Status status) const {
  return std::size_t(std::ranges::count(results, status, &PropertyResult::status));
}

Status Report::status() const {
  if (count(Status::fail) > 0) return Status::fail;
  const bool is_sound = complete && count(Status::inconclusive) == 0 && count(Status::pass) > 0;
  return is_sound ? Status::pass : Status::inconclusive;
}

}  // namespace imp
