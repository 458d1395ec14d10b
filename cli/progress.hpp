#pragma once

#include <cstdint>
#include <string>

#include "harness/check/check.hpp"

namespace imp {

/// Shows how a long command is going: on a terminal as a live line, and elsewhere as a line on
/// standard error now and then.
class Console {
 public:
  /// With `--json`, standard output is left alone.
  explicit Console(bool is_json) : is_json_(is_json) {}
  ~Console() { clear(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// It also prints the seed, and a line for each property as it ends, under its family's name.
  Listener listener(std::uint64_t seed);
  /// How many small programs an interpreter has been tried on.
  void show_probing(std::size_t programs);
  void show_progress(const Progress& progress);
  /// Takes the live line away.
  void clear() const;

 private:
  [[nodiscard]] bool is_live() const;
  void show_result(const PropertyResult& result);
  void show(const std::string& line);

  bool is_json_;
  Stopwatch stopwatch_;
  double next_log_line_ = 5;
  std::string family_;
};

}  // namespace imp
