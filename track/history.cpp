#include "track/history.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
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
    for (const Json& value : list_field(object, field.key().c_str())) {
      if (!value.is_number())
        throw InputError(fmt::format("the counter \"{}\" has {}, which is no number", field.key(),
                                     excerpt(value)));
      counters[field.key()].push_back(value.get<double>());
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

/// Closes a torn line, so that it is still known as one once it is no longer the last.
constexpr std::string_view kTornMark = " (torn)";

/// Whether a line is only the start of one of ours.
bool is_torn(std::string_view line) {
  constexpr std::string_view kStart = R"({"impcheck_history":)";
  return (line.starts_with(kStart) || kStart.starts_with(line)) && !Json::accept(line);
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
  History history;
  const bool has_newline = source.text.empty() || source.text.ends_with('\n');
  history.ending = has_newline ? "" : "\n";
  std::istringstream lines(source.text);
  std::size_t number = 1;
  for (std::string whole; std::getline(lines, whole); ++number) {
    const std::string_view line = trimmed(whole);
    if (line.empty()) continue;
    const bool is_marked = line.ends_with(kTornMark);
    if (is_marked || (!has_newline && lines.eof() && is_torn(line))) {
      if (!is_marked) history.ending.insert(0, kTornMark);
      history.notices.push_back(fmt::format(
          "{}:{}: this line is torn, as by a full disk, and was passed over; you may delete it",
          source.name, number));
      continue;
    }
    try {
      history.runs.push_back(read_line(line));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", source.name, number, error.what()));
    }
  }
  return history;
}

}  // namespace imp::track
