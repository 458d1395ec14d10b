#include "track/google.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/text.hpp"
#include "track/fields.hpp"

namespace imp::track {
namespace {

constexpr std::string_view kHowToWrite =
    "Google Benchmark writes what is needed with --benchmark_out=FILE --benchmark_out_format=json";

/// The length of the token that begins `text`: a string, a word with its sign, or one character.
std::size_t token_length(std::string_view text) {
  std::size_t end = 1;
  const auto is_letter = [&](std::size_t i) {
    return i < text.size() && std::isalpha(static_cast<unsigned char>(text[i])) != 0;
  };
  if (text[0] == '"') {
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
    return std::min(end + 1, text.size());
  }
  if (text[0] == '-' || is_letter(0)) {
    while (is_letter(end)) ++end;
  }
  return end;
}

/// The reports in `text` as one JSON list. Google Benchmark writes `NaN` and `Infinity` for some
/// counters, which JSON lacks: they become null. Every line keeps its number.
std::string as_json_list(std::string_view text) {
  std::string list = "[";
  for (int depth = 0; !text.empty();) {
    const std::string_view token = text.substr(0, token_length(text));
    text.remove_prefix(token.size());
    const std::string word = lower_case(token.substr(token[0] == '-' ? 1 : 0));
    list += word == "nan" || word == "inf" || word == "infinity" ? "null" : token;
    if (token == "{") ++depth;
    if (token == "}" && --depth == 0 && !trimmed(text).empty()) list += ',';
    if (text.empty() && depth > 0)
      throw InputError("the JSON is cut short; did the benchmark program finish?");
  }
  return list + "]";
}

Host read_context(const Json& context) {
  std::vector<std::string> caches;
  for (const Json& cache : list_field(context, "caches")) {
    if (text_field(cache, "type") == "Instruction") continue;
    caches.push_back(
        fmt::format("L{} {} KiB", count_field(cache, "level"), count_field(cache, "size") / 1024));
  }
  // The rate is negative where the library could not find it.
  const bool has_rate = context.value("mhz_per_cpu", Json()) > Json(0);
  return {text_field(context, "host_name"), count_field(context, "num_cpus"),
          has_rate ? count_field(context, "mhz_per_cpu") : 0, joined(caches, ", ")};
}

double nanoseconds(const Json& row, const char* key) {
  constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>(
      {{"", 1}, {"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}});
  const std::string unit = text_field(row, "time_unit");
  const auto* const found =
      std::ranges::find_if(kUnits, [&](const auto& known) { return known.first == unit; });
  if (found == kUnits.end())
    throw InputError(fmt::format("\"time_unit\" is '{}', not ns, us, ms or s", unit));
  if (!row.contains(key)) throw InputError(fmt::format("\"{}\" is missing", key));
  // Seven digits keep a history short, and make a time the same in whichever unit it came.
  return read_time(rounded(read_time(row[key], key) * found->second, 7), key);
}

struct RowName {
  std::string benchmark;
  std::string aggregate;  // Empty for a repetition.
};

RowName name_of(const Json& row) {
  RowName name{text_field(row, "run_name"), text_field(row, "aggregate_name")};
  const std::string type = text_field(row, "run_type");
  if (name.benchmark.empty()) {
    // Before version 1.5, only a suffix marks an aggregate.
    name.benchmark = text_field(row, "name");
    for (const std::string_view suffix : {"_mean", "_median", "_stddev", "_cv", "_BigO", "_RMS"}) {
      if (type == "iteration" || !name.benchmark.ends_with(suffix)) continue;
      name.benchmark.resize(name.benchmark.size() - suffix.size());
      name.aggregate = suffix.substr(1);
      break;
    }
  }
  if (name.benchmark.empty()) throw InputError("\"name\" is missing");
  if (type == "aggregate" && name.aggregate.empty()) name.aggregate = "unnamed";
  // Asking for more repetitions does not make it another benchmark.
  if (const std::size_t at = name.benchmark.find("/repeats:"); at != std::string::npos)
    name.benchmark.erase(at, name.benchmark.find('/', at + 1) - at);
  return name;
}

/// Every number that is not one of Google Benchmark's own. One that is not finite has no value.
std::map<std::string, std::vector<double>> counters_in(const Json& row) {
  constexpr auto kOwn = std::to_array<std::string_view>(
      {"family_index", "per_family_instance_index", "repetitions", "repetition_index", "threads",
       "iterations", "real_time", "cpu_time"});
  std::map<std::string, std::vector<double>> counters;
  for (const auto& field : row.items()) {
    if (std::ranges::count(kOwn, field.key()) > 0) continue;
    if (field.value().is_number()) counters[field.key()] = {field.value().get<double>()};
    if (field.value().is_null()) counters[field.key()] = {};
  }
  return counters;
}

/// What one row says of its benchmark.
Benchmark read_row(const Json& row, const RowName& name) {
  // A user's counter may have either name, and is then a number.
  const auto says = [&](const char* key) {
    return !row.value(key, Json()).is_number() && flag_field(row, key);
  };
  if (says("error_occurred"))
    return {name.benchmark, State::errored, text_field(row, "error_message")};
  if (says("skipped")) return {name.benchmark, State::skipped, text_field(row, "skip_message")};
  return {.name = name.benchmark,
          .state = name.aggregate.empty() ? State::measured : State::aggregated,
          .cpu = {nanoseconds(row, "cpu_time")},
          .real = {nanoseconds(row, "real_time")},
          .counters = counters_in(row)};
}

/// One error spoils a benchmark. Otherwise repetitions add up, and outrank the rest.
void merge(Benchmark& into, const Benchmark& more) {
  if (into.state == State::errored) return;
  const bool outranks = more.state == State::measured ? into.state != State::measured
                                                      : more.has_times() && !into.has_times();
  if (more.state == State::errored || outranks) {
    into = more;
  } else if (more.state == into.state) {
    into.cpu.insert(into.cpu.end(), more.cpu.begin(), more.cpu.end());
    into.real.insert(into.real.end(), more.real.begin(), more.real.end());
    for (const auto& [counter, values] : more.counters)
      std::ranges::copy(values, std::back_inserter(into.counters[counter]));
  }
}

/// A program's benchmarks in the order of their registration, which interleaving does not disturb.
using Registered = std::map<std::tuple<std::uint64_t, std::uint64_t, std::string>, Benchmark>;

void take_row(const Json& row, Registered& benchmarks) {
  const RowName name = name_of(row);
  if (!name.aggregate.empty() && name.aggregate != "mean" && name.aggregate != "median") return;
  const Benchmark more = read_row(row, name);
  const auto [at, is_new] = benchmarks.try_emplace(
      {count_field(row, "family_index"), count_field(row, "per_family_instance_index"), more.name},
      more);
  Benchmark& known = at->second;
  if (known.state == State::aggregated && more.state == State::aggregated) {
    if (name.aggregate == "median") known = more;
  } else if (!is_new) {
    merge(known, more);
  }
}

std::vector<Benchmark> read_rows(const Json& rows) {
  Registered registered;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    try {
      take_row(rows[i], registered);
    } catch (const InputError& error) {
      const bool is_named = rows[i].is_object() && rows[i].contains("name");
      throw InputError(fmt::format("benchmarks[{}]{}: {}", i,
                                   is_named ? ", " + excerpt(rows[i]["name"]) : "", error.what()));
    }
  }
  std::vector<Benchmark> benchmarks;
  std::map<std::string, int> uses;
  for (auto& [key, benchmark] : registered) {
    if (const int use = ++uses[benchmark.name]; use > 1) benchmark.name += fmt::format("#{}", use);
    benchmarks.push_back(std::move(benchmark));
  }
  return benchmarks;
}

Results read_report(const Json& report) {
  if (report.contains("impcheck_history"))
    throw InputError("this is a history, not a report; give it to --history");
  if (!report.contains("benchmarks"))
    throw InputError(fmt::format("there is no list \"benchmarks\". {}", kHowToWrite));
  const Json& context = object_field(report, "context");
  Results results;
  results.commit = text_field(context, context.contains("commit") ? "commit" : "git_commit");
  results.date = text_field(context, "date");
  results.host = read_context(context);
  results.benchmarks = read_rows(list_field(report, "benchmarks"));
  return results;
}

Results pooled(const Json& reports) {
  Results all = read_report(reports[0]);
  std::map<std::string, std::size_t> places;
  for (const Benchmark& benchmark : all.benchmarks) places.emplace(benchmark.name, places.size());
  for (std::size_t i = 1; i < reports.size(); ++i) {
    const Results more = read_report(reports[i]);
    if (!more.host.is_same_machine(all.host) || more.commit != all.commit) {
      throw InputError(fmt::format(
          "report {} is of another machine or commit than the first; give it a file of its own",
          i + 1));
    }
    for (const Benchmark& benchmark : more.benchmarks) {
      const auto [place, is_new] = places.emplace(benchmark.name, places.size());
      if (is_new) {
        all.benchmarks.push_back(benchmark);
      } else {
        merge(all.benchmarks[place->second], benchmark);
      }
    }
  }
  return all;
}

}  // namespace

Results read_google_benchmark(const Source& source) try {
  const std::string_view text = trimmed(source.text);
  if (text.empty()) throw InputError(fmt::format("the file is empty. {}", kHowToWrite));
  if (!text.starts_with('{')) throw InputError(fmt::format("not a JSON object. {}", kHowToWrite));
  Results results = pooled(parse_json(as_json_list(source.text)));
  if (results.benchmarks.empty()) throw InputError("it holds no benchmarks");
  results.file = source.name;
  return results;
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", source.name, error.what()));
}

}  // namespace imp::track
