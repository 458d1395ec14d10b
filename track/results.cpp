#include "track/results.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <set>

#include <fmt/format.h>

namespace imp::track {

std::span<const double> Benchmark::values_of(const std::string& counter) const {
  const auto found = counters.find(counter);
  return found != counters.end() ? found->second : std::span<const double>();
}

const Benchmark* Results::find(std::string_view name) const {
  const auto found = std::ranges::find(benchmarks, name, &Benchmark::name);
  return found != benchmarks.end() ? &*found : nullptr;
}

bool Rename::applies_to(std::string_view name) const {
  return name.starts_with(from) && (name.size() == from.size() || name[from.size()] == '/');
}

void rename(Results& results, const Rename& change) {
  std::set<std::string> taken;
  for (const Benchmark& benchmark : results.benchmarks) taken.insert(benchmark.name);
  for (Benchmark& benchmark : results.benchmarks) {
    if (!change.applies_to(benchmark.name)) continue;
    const std::string name = change.to + benchmark.name.substr(change.from.size());
    if (!taken.contains(name)) benchmark.name = name;
  }
}

double median(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::ranges::sort(sorted);
  return std::midpoint(sorted[(sorted.size() - 1) / 2], sorted[sorted.size() / 2]);
}

double rounded(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::string show_count(double value) {
  const double limit = value == std::round(value) ? 1e15 : 1e7;
  return std::abs(value) >= 1000 && std::abs(value) < limit ? fmt::format("{:.0f}", value)
                                                            : fmt::format("{:.4g}", value);
}

std::string show_time(double nanoseconds) {
  constexpr std::array kUnits = {"ns", "us", "ms", "s"};
  std::size_t unit = 0;
  double value = nanoseconds;
  for (; value >= 999.5 && unit + 1 < kUnits.size(); ++unit) value /= 1000;
  const int decimals = int(value < 99.95) + int(value < 9.995) + int(value < 0.9995);
  return fmt::format("{:.{}f} {}", value, decimals, kUnits.at(unit));
}

std::string show_change(double change) { return fmt::format("{:+.1f}%", 100 * change); }

std::string show(const Host& host) {
  std::string name = host.name.empty() ? "an unnamed machine" : host.name;
  if (host.cpus == 0) return name;
  return fmt::format("{} ({} CPU{}{}{})", name, host.cpus, host.cpus == 1 ? "" : "s",
                     host.caches.empty() ? "" : ", ", host.caches);
}

std::string label(const Results& results) {
  constexpr std::size_t kHashLength = 40;
  const std::string& commit = results.commit;
  const bool is_hash = commit.size() >= kHashLength &&
                       commit.find_first_not_of("0123456789abcdef") == std::string::npos;
  if (!commit.empty()) return is_hash ? commit.substr(0, 10) : commit;
  if (!results.file.empty()) return results.file;
  return results.date.empty() ? "an unnamed run" : results.date;
}

}  // namespace imp::track
