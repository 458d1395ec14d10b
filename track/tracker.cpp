#include "track/tracker.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/support/files.hpp"
#include "src/support/process.hpp"
#include "src/support/text.hpp"
#include "track/google.hpp"
#include "track/history.hpp"
#include "track/markdown.hpp"
#include "track/page.hpp"

namespace imp::track {
namespace {

namespace fs = std::filesystem;

/// The commit that git gives this name in the working directory, or nothing.
std::string git_commit(const std::string& revision) {
  return first_line_from(
      fmt::format("git rev-parse --verify --quiet --end-of-options {} 2>/dev/null",
                  shell_quoted(revision + "^{commit}")));
}

/// Either may be a hash that is cut short.
bool is_same_commit(const std::string& a, const std::string& b) {
  constexpr std::size_t kShortHash = 7;
  const auto shortens = [](const std::string& part, const std::string& whole) {
    return part.size() >= kShortHash && whole.starts_with(part) &&
           whole.find_first_not_of("0123456789abcdef") == std::string::npos;
  };
  return a == b || shortens(a, b) || shortens(b, a);
}

/// A job that is retried must not be compared with its own first attempt.
bool is_attempt_at(const Results& current, const Results& run) {
  return !current.commit.empty() && is_same_commit(run.commit, current.commit);
}

bool is_file(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

void check_request(const Request& request) {
  if (request.files.empty() && !request.history)
    throw InputError("give a file of results, or --history; see impcheck track --help");
  if (!request.history && !request.baseline && !request.drift && !request.page &&
      !request.markdown) {
    throw InputError(
        "say what to do with the results: --history FILE records them, --baseline FILE compares "
        "them, and --html FILE draws them");
  }
  if (request.history == "-") throw InputError("--history needs a file, not standard input");
  if (request.history && !request.files.empty() && !request.leaves_history)
    require_writable(*request.history);
  std::vector<std::string> taken = request.files;
  taken.insert(taken.end(), {request.history.value_or(""), request.baseline.value_or("")});
  for (const auto& [flag, path] :
       {std::pair{"--html", request.page}, {"--markdown", request.markdown}}) {
    if (!path) continue;
    if (*path == "-") throw InputError(fmt::format("{}: name a file, or /dev/stdout", flag));
    require_writable(*path);
    for (const std::string& input : taken) {
      if (!input.empty() && is_same_place(input, *path))
        throw InputError(fmt::format("{} would overwrite {}, which is an input", flag, input));
    }
  }
  if (request.page && request.markdown && is_same_place(*request.page, *request.markdown))
    throw InputError("--html and --markdown name the same file");
}

/// An earlier release recorded a run without its counters.
bool is_recorded_as(Results run, const Results& recorded) {
  if (run.commit != recorded.commit || run.date != recorded.date || run.host != recorded.host)
    return false;
  if (run.benchmarks == recorded.benchmarks) return true;
  for (Benchmark& benchmark : run.benchmarks) benchmark.counters.clear();
  return run.benchmarks == recorded.benchmarks;
}

Results read_results(const std::string& path, const Request& request) {
  Results results = read_google_benchmark(read_source(path));
  results.host.name = request.machine.value_or(results.host.name);
  return results;
}

/// Whether some benchmark has this name, or is of this family.
bool any_named(std::span<const Results> runs, const std::string& name) {
  const Rename from{name, ""};
  return std::ranges::any_of(runs, [&](const Results& run) {
    return std::ranges::any_of(run.benchmarks,
                               [&](const Benchmark& b) { return from.applies_to(b.name); });
  });
}

/// Names may hold `=` themselves, so the text is cut where a known name ends.
Rename read_rename(const std::string& text, std::span<const Results> earlier,
                   std::span<const Results> all) {
  std::string lacking;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] != '=') continue;
    Rename change{text.substr(0, at), text.substr(at + 1)};
    if (!any_named(earlier, change.from)) continue;
    if (any_named(all, change.to)) return change;
    lacking = change.to;
  }
  if (!lacking.empty())
    throw InputError(fmt::format("--rename {}: no run has a benchmark '{}'", text, lacking));
  throw InputError(fmt::format(
      "--rename: expected OLD=NEW, where an earlier run has a benchmark OLD; found '{}'", text));
}

class Tracker {
 public:
  explicit Tracker(const Request& request) : request_(request) {}

  Tracked finish() {
    read_old_runs();
    read_new_runs();
    if (runs().empty()) throw InputError(request_.history.value_or("") + " holds no runs");
    const bool has_baseline_file = request_.baseline && !names_a_run(*request_.baseline);
    if (has_baseline_file) out_.baseline = read_results(*request_.baseline, request_);
    read_renames();
    const std::string lines = new_lines();
    apply_renames();
    if (request_.baseline) judge(*request_.baseline);
    require_counters();
    find_drift();
    if (out_.comparison && ends_torn_ && request_.files.empty())
      out_.comparison->add(
          {Decision::inconclusive, "the latest run is the one whose line is torn"});
    if (request_.history && !request_.leaves_history && !lines.empty()) {
      append_to_file(*request_.history, lines);
      out_.recorded = runs().size() - old_runs_;
    }
    if (request_.page) replace_file(*request_.page, trend_page(request_, out_));
    if (request_.markdown) replace_file(*request_.markdown, summary_markdown(request_, out_));
    return std::move(out_);
  }

 private:
  std::vector<Results>& runs() { return out_.runs; }

  void read_old_runs() {
    if (!request_.history) return;
    const std::string& path = *request_.history;
    if (!is_file(path) && !request_.files.empty() && !request_.leaves_history) return;
    const Source source{path, decode(read_bytes(path, std::size_t{1} << 30U))};
    History history = read_history(source);
    runs() = std::move(history.runs);
    out_.notices = std::move(history.notices);
    ending_ = std::move(history.ending);
    ends_torn_ = history.ends_torn;
    old_runs_ = runs().size();
    out_.current = old_runs_ - 1;
  }

  void read_new_runs() {
    for (const std::string& path : request_.files) {
      Results results = read_results(path, request_);
      results.commit = request_.commit.value_or(results.commit);
      // Several files are not all likely to be of the commit that is checked out.
      if (results.commit.empty() && request_.history && request_.files.size() == 1)
        results.commit = git_commit("HEAD");
      // A step of a pipeline that is run again must not record its run twice.
      const auto old_end = runs().begin() + std::ptrdiff_t(old_runs_);
      const auto known = std::find_if(runs().begin(), old_end, [&](const Results& run) {
        return is_recorded_as(results, run);
      });
      out_.current = known != old_end ? std::size_t(known - runs().begin()) : runs().size();
      if (known != old_end) {
        known->benchmarks = std::move(results.benchmarks);
      } else {
        runs().push_back(std::move(results));
      }
    }
  }

  [[nodiscard]] bool names_a_run(const std::string& baseline) const {
    if (baseline == "previous") return true;
    return request_.history && baseline != "-" && !fs::is_regular_file(baseline) &&
           !fs::is_fifo(baseline) && !baseline.ends_with(".json");
  }

  void read_renames() {
    if (request_.renames.empty()) return;
    std::vector<Results> earlier(runs().begin(), runs().begin() + std::ptrdiff_t(out_.current));
    if (out_.baseline) earlier.push_back(*out_.baseline);
    if (out_.current < old_runs_ && runs()[out_.current].renames.empty() &&
        !request_.leaves_history) {
      out_.notices.emplace_back(
          "this run was recorded without --rename; give that again when you record the next one");
    }
    for (const std::string& text : request_.renames)
      runs()[out_.current].renames.push_back(read_rename(text, earlier, runs()));
  }

  std::string new_lines() {
    std::string lines;
    for (std::size_t i = old_runs_; i < runs().size(); ++i) lines += history_line(runs()[i]) + "\n";
    return lines.empty() ? lines : ending_ + lines;
  }

  void apply_renames() {
    for (std::size_t later = 0; later < runs().size(); ++later) {
      for (const Rename& change : runs()[later].renames) {
        for (std::size_t i = 0; i < later; ++i) rename(runs()[i], change);
        if (out_.baseline) rename(*out_.baseline, change);
      }
    }
  }

  /// The latest earlier run that fits, from the same machine if there is one.
  template <class Fits>
  std::optional<Results> latest(const Fits& fits) {
    const Results* found = nullptr;
    for (std::size_t i = out_.current; i-- > 0;) {
      if (!fits(runs()[i])) continue;
      if (runs()[i].host.is_same_machine(runs()[out_.current].host)) return runs()[i];
      if (found == nullptr) found = &runs()[i];
    }
    return found != nullptr ? std::optional(*found) : std::nullopt;
  }

  Results run_of_commit(const std::string& wanted) {
    constexpr std::size_t kLeastPrefix = 4;
    std::optional<Results> found = latest([&](const Results& run) { return run.commit == wanted; });
    if (!found) {
      const std::string known = git_commit(wanted);
      const std::string& hash = known.empty() ? wanted : known;
      found = latest([&](const Results& run) {
        return std::min(run.commit.size(), hash.size()) >= kLeastPrefix &&
               (run.commit.starts_with(hash) || (!known.empty() && hash.starts_with(run.commit)));
      });
    }
    if (found) return *found;
    throw InputError(
        fmt::format("--baseline: '{}' is neither a file nor the commit of an earlier run in {}",
                    wanted, request_.history.value_or("")));
  }

  void judge(const std::string& baseline) {
    const Results& current = runs()[out_.current];
    const Results* counted = nullptr;
    if (baseline == "previous") {
      const auto fits = [&](const Results& run) { return !is_attempt_at(current, run); };
      out_.baseline = latest(fits);
      for (std::size_t i = 0; i < out_.current && !request_.gate.counters.empty(); ++i) {
        if (fits(runs()[i])) counted = &runs()[i];
      }
      if (counted != nullptr && out_.baseline && counted->host.is_same_machine(out_.baseline->host))
        counted = nullptr;
    } else if (!out_.baseline) {
      out_.baseline = run_of_commit(baseline);
    }
    out_.comparison =
        out_.baseline
            ? compare(*out_.baseline, current, request_.gate, counted)
            : Comparison{Decision::inconclusive,
                         "there is no earlier run to compare with, other than of this commit"};
  }

  void require_counters() {
    std::set<std::string> known;
    const auto add = [&](const Results& run) {
      for (const Benchmark& benchmark : run.benchmarks) {
        for (const auto& entry : benchmark.counters) known.insert(entry.first);
      }
    };
    std::ranges::for_each(runs(), add);
    if (out_.baseline) add(*out_.baseline);
    for (const CounterGate& counter : request_.gate.counters) {
      if (!request_.baseline && !request_.drift)
        throw InputError("--counter needs something to compare with: --baseline or --drift");
      if (known.contains(counter.name)) continue;
      throw InputError(fmt::format(
          "--counter: no benchmark reports '{}'; {}", counter.name,
          known.empty() ? "they have no counters"
                        : "they have " + joined(std::vector(known.begin(), known.end()), ", ")));
    }
  }

  void find_drift() {
    const Results& current = runs()[out_.current];
    std::vector<const Results*> past;
    for (const Results& run : std::span(runs()).first(out_.current)) {
      if (!is_attempt_at(current, run)) past.push_back(&run);
    }
    if (past.empty() && request_.drift && out_.baseline) past.push_back(&*out_.baseline);
    past.push_back(&current);
    Gate gate = request_.gate;
    gate.threshold = std::min(gate.threshold, request_.drift.value_or(gate.threshold));
    out_.drifts = drifts(past, gate);
    if (!request_.drift) return;
    gate.threshold = *request_.drift;
    if (!out_.comparison) out_.comparison = {Decision::pass, ""};
    out_.comparison->add(judge_drift(past, gate));
  }

  const Request& request_;
  Tracked out_;
  std::size_t old_runs_ = 0;
  std::string ending_;
  bool ends_torn_ = false;
};

}  // namespace

Tracked track(const Request& request) {
  check_request(request);
  return Tracker(request).finish();
}

}  // namespace imp::track
