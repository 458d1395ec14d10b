#pragma once

// Reports as Google Benchmark writes them.

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "src/syntax/json.hpp"

namespace imp::track {

/// `count` times within 2% of `centre`, no two alike.
inline std::vector<double> around(double centre, int count = 9) {
  std::vector<double> times;
  times.reserve(std::size_t(count));
  for (int i = 0; i < count; ++i)
    times.push_back(centre * (1 + (0.02 * (i - ((count - (count % 2)) / 2.0)) / count)));
  return times;
}

class Report {
 public:
  explicit Report(const std::string& host = "alpha") {
    json_["context"] = {{"date", "2024-05-01T10:00:00+00:00"},
                        {"host_name", host},
                        {"num_cpus", 4},
                        {"mhz_per_cpu", 3000}};
  }

  /// One row, with `more` in place of its usual fields.
  Report& row(const std::string& name, double time, const Json& more = Json::object()) {
    Json fields = {{"name", name},      {"run_name", name}, {"run_type", "iteration"},
                   {"real_time", time}, {"cpu_time", time}, {"time_unit", "ns"}};
    fields.update(more);
    json_["benchmarks"].push_back(fields);
    return *this;
  }
  Report& rows(const std::string& name, const std::vector<double>& times,
               const Json& more = Json::object()) {
    for (const double time : times) row(name, time, more);
    return *this;
  }
  Report& aggregate(const std::string& name, const std::string& kind, double time) {
    return row(name, time,
               {{"name", name + "_" + kind}, {"run_type", "aggregate"}, {"aggregate_name", kind}});
  }
  Report& error(const std::string& name, const std::string& message) {
    return row(name, 0, {{"error_occurred", true}, {"error_message", message}});
  }

  [[nodiscard]] std::string text() const { return json_.dump(1); }

 private:
  Json json_;
};

}  // namespace imp::track
