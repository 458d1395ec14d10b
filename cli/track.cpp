#include <charconv>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "track/counters.hpp"
#include "track/summary.hpp"

namespace imp {
namespace {

/// The number at the start of `text`, if only `unit` follows it.
std::optional<double> number_before(std::string_view text, std::string_view unit) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || std::string_view(end, text.end()) != unit) return std::nullopt;
  return number;
}

/// A bare number is a fraction below 1, and a percentage from there on.
double read_threshold(const std::string& text) {
  const std::optional<double> bare = number_before(text, "");
  const double percent =
      bare ? *bare * (*bare < 1 ? 100 : 1) : number_before(text, "%").value_or(-1);
  if (percent >= 0 && percent < 1e6) return percent / 100;
  throw InputError(fmt::format("expected a percentage such as 10%, found '{}'", text));
}

double read_alpha(const std::string& text) {
  const double alpha = number_before(text, "").value_or(0);
  if (alpha >= 1e-12 && alpha < 1) return alpha;
  throw InputError(fmt::format("expected a level between 0 and 1, such as 0.05, found '{}'", text));
}

class Track final : public Command {
  void declare(Flags& flags) override {
    track::Gate& gate = request_.gate;
    flags.list(
        {"RESULTS", "", "Files of Google Benchmark's JSON output, one for each run, oldest first"},
        request_.files);
    flags.text({"--history", "FILE",
                "Append the runs to this history file, which is created if it does not exist"},
               request_.history);
    flags.text({"--baseline", "FILE|COMMIT|previous",
                "Fail if the last run is slower than this one: a file of results, a commit in the "
                "history, or the previous run of another commit"},
               request_.baseline);
    flags.option({"--drift", "25%",
                  "Fail if the last run is slower than the best recent one by more than this"},
                 [this](const std::string& text) { request_.drift = read_threshold(text); });
    flags.count({"--recent", "N", "How many earlier runs count as recent (default: 50)"}, 1,
                gate.recent);
    flags.list({"--counter", "NAME",
                "Also fail if this counter changes; NAME:lower lets it fall, and NAME:higher lets "
                "it rise. May be repeated"},
               counters_);
    flags.text(
        {"--markdown", "FILE", "Write a summary for a pull request, or to $GITHUB_STEP_SUMMARY"},
        request_.markdown);
    flags.text({"--html", "FILE", "Draw each benchmark's trend in a self-contained page"},
               request_.page);
    flags.option(
        {"--threshold", "10%",
         "Ignore slow-downs up to this size; without a percent sign, 0.9 means 90% and 1 means 1%"},
        [&gate](const std::string& text) { gate.threshold = read_threshold(text); });
    flags.option({"--alpha", "0.05",
                  "Count a slow-down only if a Mann-Whitney U test over the repetitions gives a "
                  "p-value below this"},
                 [&gate](const std::string& text) { gate.alpha = read_alpha(text); });
    flags.choice<track::Clock>(
        "--clock",
        "Which time to compare (default: cpu, unless a benchmark uses real or manual time)",
        gate.clock);
    flags.list(
        {"--rename", "OLD=NEW",
         "Treat a renamed benchmark, or family of benchmarks, as the same one; may be repeated"},
        request_.renames);
    flags.text(
        {"--commit", "ID", "The commit to record (default: the results' own, or git's HEAD)"},
        request_.commit);
    flags.text({"--machine", "NAME", "The machine's name (default: the results' host name)"},
               request_.machine);
    flags.toggle("--any-machine", "Compare the runs even if the baseline ran on another machine",
                 gate.any_machine);
    flags.toggle("--no-record", "Read the history, but add nothing to it", request_.leaves_history);
    flags.examples(R"(./my_benchmarks --benchmark_repetitions=10 --benchmark_out=new.json
impcheck track new.json --baseline old.json                        # gate
impcheck track new.json --history bench.jsonl --html trends.html   # record and draw
impcheck track new.json --history bench.jsonl --baseline previous  # record and gate
impcheck track --history bench.jsonl --html trends.html            # only draw
impcheck track new.json --history bench.jsonl --drift 25%          # gate on small steps that add up
impcheck track new.json --baseline old.json --counter code_size:lower
# The gate exits 0 on a pass, 1 on a slow-down, and 3 where it cannot tell: too few
# repetitions, an errored benchmark, another machine, or nothing to compare.)");
  }

  Exit run(const Common& common) override {
    for (const std::string& text : counters_)
      request_.gate.counters.push_back(track::read_counter_gate(text));
    const track::Tracked tracked = track::track(request_);
    if (common.json()) {
      print_json(track::summary_json(request_, tracked));
    } else {
      print_text(track::summary_text(request_, tracked));
    }
    if (!tracked.comparison || tracked.comparison->decision == track::Decision::pass)
      return Exit::holds;
    return tracked.comparison->decision == track::Decision::fail ? Exit::fails : Exit::undecided;
  }

  track::Request request_;
  std::vector<std::string> counters_;
};

}  // namespace

std::unique_ptr<Command> track_command() { return std::make_unique<Track>(); }

}  // namespace imp
