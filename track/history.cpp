#include "track/history.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/enums.hpp"
#include "src/support/text.hpp"
#include "track/fields.hpp"

namespace imp::track {
namespace {

Json benchmark_entry(const Benchmark& benchmark) {
  Json entry = {{"name", benchmark.name}, {"state", name(benchmark.state)}};
  if (benchmark.has_times()) {
    entry["cpu_ns"] = benchmark.cpu;
    entry["real_ns"] = benchmark.real;
    for (const auto& [counter, values] : benchmark.counters) entry["counters"][counter] = values;
  } else {
    entry["message"] = benchmark.message;
  }
  return entry;
}

std::vector<double> read_times(const Json& entry, const char* key) {
  std::vector<double> times;
  for (const Json& time : list_field(entry, key)) times.push_back(read_time(time, key));
  if (times.empty())
    throw InputError(fmt::format("\"{}\" is missing from {}", key, excerpt(entry)));
  return times;
}

std::map<std::string, std::vector<double>> read_counters(const Json& object) {
  std::map<std::string, std::vector<double>> counters;
  for (const auto& field : object.items()) {
    std::vector<double>& values = counters[field.key()];
    for (const Json& value : list_field(object, field.key().c_str())) {
      if (!value.is_number())
        throw InputError(fmt::format("the counter \"{}\" has {}, which is no number", field.key(),
                                     excerpt(value)));
      values.push_back(value.get<double>());
    }
  }
  return counters;
}

Benchmark read_entry(const Json& entry) {
  Benchmark benchmark{text_field(entry, "name"), read_name<State>(text_field(entry, "state")),
                      text_field(entry, "message")};
  if (benchmark.has_times()) {
    benchmark.cpu = read_times(entry, "cpu_ns");
    benchmark.real = read_times(entry, "real_ns");
    benchmark.counters = read_counters(object_field(entry, "counters"));
  }
  return benchmark;
}

Results read_line(std::string_view text) {
  if (text.starts_with("<<<<<<<")) {
    throw InputError(
        "a merge conflict; keep the lines of both sides, as merge=union in .gitattributes would");
  }
  if (text.find("\"impcheck_history\"") == std::string_view::npos)
    throw InputError("not a line of a history that impcheck track wrote");
  const Json line = parse_json(text);
  if (const std::uint64_t version = count_field(line, "impcheck_history");
      version != kHistoryVersion) {
    throw InputError(fmt::format("the history has version {}, and this impcheck reads version {}",
                                 version, kHistoryVersion));
  }
  const Json& host = object_field(line, "machine");
  Results results;
  results.commit = text_field(line, "commit");
  results.date = text_field(line, "date");
  results.host = {text_field(host, "name"), count_field(host, "cpus"), count_field(host, "mhz"),
                  text_field(host, "caches")};
  for (const Json& change : list_field(line, "renames"))
    results.renames.push_back({text_field(change, "from"), text_field(change, "to")});
  for (const Json& entry : list_field(line, "benchmarks"))
    results.benchmarks.push_back(read_entry(entry));
  return results;
}

/// A line of its own after a torn one, which is then still known as torn once it is not the last.
constexpr std::string_view kTornMark = "(torn)";

/// Whether a line is only the start of one of ours. A crash may leave zeros for the rest.
bool is_torn(std::string_view line) {
  constexpr std::string_view kStart = R"({"impcheck_history":)";
  line = line.substr(0, line.find('\0'));
  if (!line.starts_with(kStart) && !kStart.starts_with(line)) return false;
  try {
    std::ignore = Json::parse(line);
    return false;
  } catch (const Json::parse_error& error) {
    return error.byte > line.size();
  } catch (const Json::exception&) {
    return false;  // Such as a number out of range, which `read_line` will name.
  }
}

}  // namespace

std::string history_line(const Results& results) {
  const Host& host = results.host;
  Json line = {
      {"impcheck_history", kHistoryVersion},
      {"commit", results.commit},
      {"date", results.date},
      {"machine",
       {{"name", host.name}, {"cpus", host.cpus}, {"mhz", host.mhz}, {"caches", host.caches}}}};
  for (const Rename& change : results.renames)
    line["renames"].push_back({{"from", change.from}, {"to", change.to}});
  for (const Benchmark& benchmark : results.benchmarks)
    line["benchmarks"].push_back(benchmark_entry(benchmark));
  return dump(line);
}

History read_history(const Source& source) {
  std::vector<std::pair<std::size_t, std::string>> lines;  // With their numbers.
  std::istringstream text(source.text);
  std::size_t count = 1;
  for (std::string line; std::getline(text, line); ++count) {
    if (!trimmed(line).empty()) lines.emplace_back(count, trimmed(line));
  }
  History history;
  history.ending = source.text.empty() || source.text.ends_with('\n') ? "" : "\n";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto& [number, line] = lines[i];
    if (line == kTornMark) continue;
    const bool is_last = i + 1 == lines.size();
    if ((is_last || lines[i + 1].second == kTornMark) && is_torn(line)) {
      history.ends_torn = is_last;
      history.notices.push_back(fmt::format(
          "{}:{}: this line is torn, as by a full disk, and was passed over; you may delete it",
          source.name, number));
      continue;
    }
    try {
      history.runs.push_back(read_line(line));
    } catch (const InputError& error) {
      const char* const advice =
          is_torn(line) ? "; the line is cut short, so restore or delete it" : "";
      throw InputError(fmt::format("{}:{}: {}{}", source.name, number, error.what(), advice));
    }
  }
  if (history.ends_torn) history.ending += fmt::format("{}\n", kTornMark);
  return history;
}

}  // namespace imp::track
