#pragma once

// What one run of a benchmark program measured.

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace imp::track {

enum class Clock : std::uint8_t { cpu, real };

constexpr std::string_view name(Clock clock) {
  switch (clock) {
    case Clock::cpu: return "cpu";
    case Clock::real: return "real";
  }
  return {};
}

enum class State : std::uint8_t {
  measured,
  aggregated,  // Only a median or a mean was reported, which stands as the one repetition.
  skipped,
  errored,
};
constexpr std::string_view name(State state) {
  switch (state) {
    case State::measured: return "measured";
    case State::aggregated: return "aggregated";
    case State::skipped: return "skipped";
    case State::errored: return "errored";
  }
  return {};
}

struct Benchmark {
  std::string name;
  State state = State::measured;
  std::string message = {};  // Why it was skipped, or its error.
  /// Nanoseconds an iteration, one for each repetition. Empty if it was skipped or errored.
  std::vector<double> cpu = {};
  std::vector<double> real = {};
  /// A value for each repetition that gave a finite one.
  std::map<std::string, std::vector<double>> counters = {};

  [[nodiscard]] bool has_times() const {
    return state == State::measured || state == State::aggregated;
  }
  [[nodiscard]] const std::vector<double>& times(Clock clock) const {
    return clock == Clock::cpu ? cpu : real;
  }
  /// Empty if it has no such counter.
  [[nodiscard]] std::span<const double> values_of(const std::string& counter) const;
  /// Those of the counter, or without one, the times.
  [[nodiscard]] std::span<const double> values(const std::optional<std::string>& counter,
                                               Clock clock) const {
    return counter ? values_of(*counter) : times(clock);
  }
  bool operator==(const Benchmark&) const = default;
};

struct Host {
  std::string name;
  std::uint64_t cpus = 0;
  std::uint64_t mhz = 0;
  std::string caches;

  /// The clock rate is left out, since it varies from moment to moment on one machine.
  [[nodiscard]] bool is_same_machine(const Host& other) const {
    return name == other.name && cpus == other.cpus && caches == other.caches;
  }
  bool operator==(const Host&) const = default;
};

/// `from` is a whole name, or the part of one before a slash.
struct Rename {
  std::string from;
  std::string to;

  [[nodiscard]] bool applies_to(std::string_view name) const;
  bool operator==(const Rename&) const = default;
};

struct Results {
  std::string commit;  // Empty if unknown.
  std::string date;
  Host host;
  std::vector<Rename> renames;  // Since the runs before this one.
  std::vector<Benchmark> benchmarks;
  std::string file;  // That it was just read from. A history does not keep it.

  [[nodiscard]] const Benchmark* find(std::string_view name) const;
};

/// Gives each benchmark its new name, unless the run already has one of that name.
void rename(Results& results, const Rename& change);

/// Of at least one value.
double median(std::span<const double> values);

double rounded(double value, int digits);

/// `4096` or `1.235e+09`
std::string show_count(double value);
/// `12.3 ms`
std::string show_time(double nanoseconds);
/// `+30.0%` for 0.3.
std::string show_change(double change);
/// `build-7 (8 CPUs, L1 32 KiB, ...)`
std::string show(const Host& host);
/// The shortest thing that tells a run from others: its commit, or else its file or date.
std::string label(const Results& results);

}  // namespace imp::track
